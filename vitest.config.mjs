import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    globalSetup: 'tests/support/global-setup.mjs',
    setupFiles: 'tests/support/isolate.mjs',
    testTimeout: 120_000,
    hookTimeout: 60_000,
    // Many tests wait for timers or the network, so two cores still gain from four workers.
    maxWorkers: 4,
  },
});
