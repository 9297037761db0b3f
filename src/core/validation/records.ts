export const isRecord = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A Map, a URL or a promise has no keys of its own, and would pass for a document that sets nothing. */
export const isPlainObject = (value: unknown): value is Readonly<Record<string, unknown>> =>
  Object.prototype.toString.call(value) === '[object Object]';

export const settingAt = (settings: unknown, path: string): unknown =>
  path.split('.').reduce((group, key) => (group as Record<string, unknown> | null)?.[key], settings);
