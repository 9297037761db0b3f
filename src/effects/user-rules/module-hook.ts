import type { InitializeHook, ResolveHook } from 'node:module';
import type { MessagePort } from 'node:worker_threads';

/** In a module's address, marks it as part of a user's rules and holds their hash. */
export const RULES_PARAMETER = 'sunstack-rules';

const OWN_CODE = new URL('../..', import.meta.url).href;

export const isInPackage = (pathOrUrl: string): boolean => /[\\/]node_modules[\\/]/.test(pathOrUrl);

let listener: MessagePort | undefined;
const packageFiles = new Set<string>();

/** A port, if one is given, is told the address of each file that the rules import. */
export const initialize: InitializeHook<MessagePort | undefined> = (port) => {
  listener = port;
};

/** Lets a rules file import `sunstack/core` even in a folder where Sunstack is not installed. */
const resolveAnywhere: ResolveHook = async (specifier, context, nextResolve) => {
  try {
    return await nextResolve(specifier, context);
  } catch (error) {
    if (!/^sunstack(\/|$)/.test(specifier)) throw error;
    return nextResolve(specifier, { ...context, parentURL: import.meta.url });
  }
};

/** Hands the rules' hash down to the user's files that they import, so that Node loads those again after a change. */
export const resolve: ResolveHook = async (specifier, context, nextResolve) => {
  const { parentURL = '' } = context;
  const resolved = await resolveAnywhere(specifier, context, nextResolve);
  const hash = parentURL.startsWith('file:') ? new URL(parentURL).searchParams.get(RULES_PARAMETER) : null;
  const isForRules = hash !== null || packageFiles.has(parentURL);
  if (!isForRules || !resolved.url.startsWith('file:') || resolved.url.startsWith(OWN_CODE)) return resolved;

  listener?.postMessage(resolved.url);
  if (hash === null || isInPackage(resolved.url)) {
    packageFiles.add(resolved.url);
    return resolved;
  }
  const url = new URL(resolved.url);
  url.searchParams.set(RULES_PARAMETER, hash);
  return { ...resolved, url: url.href };
};
