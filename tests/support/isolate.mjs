// Code that tests import must not see this machine either.
import { rmSync } from 'node:fs';
import { beforeEach } from 'vitest';
import { cleanEnvironment, scratchFolder } from './machine.mjs';

beforeEach(() => {
  const home = scratchFolder();
  const env = cleanEnvironment(home);
  for (const name of Object.keys(process.env))
    if (!/^(VITEST|WORKLOG_TEST_|TMPDIR)/.test(name)) delete process.env[name];
  Object.assign(process.env, env, { TMPDIR: process.env.TMPDIR ?? '/tmp' });
  return () => rmSync(home, { recursive: true, force: true });
});
