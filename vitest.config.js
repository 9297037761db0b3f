import { defineConfig } from 'vitest/config';

const shared = { setupFiles: ['test/support/seed.ts'], testTimeout: 120_000, hookTimeout: 180_000 };

/** Tests that need real data, a server, a browser, the registry or minutes say so in their name: `fetch.http.test.ts`. */
const SEPARATE = ['browser', 'http', 'native', 'package', 'real', 'redis', 'slow'];
const filesOf = (name) => `test/**/*.${name}.test.ts`;

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { ...shared, name: 'unit', include: ['test/**/*.test.ts'], exclude: SEPARATE.map(filesOf) } },
      ...SEPARATE.map((name) => ({
        test: { ...shared, name, include: [filesOf(name)], testTimeout: 900_000 },
      })),
    ],
  },
});
