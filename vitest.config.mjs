import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    globalSetup: 'tests/support/global-setup.mjs',
    setupFiles: 'tests/support/isolate.mjs',
    testTimeout: 120_000,
    hookTimeout: 60_000,
    // Most tests wait for child processes, so a small machine still gains from a third worker.
    maxWorkers: 3,
  },
});
