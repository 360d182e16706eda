import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installed, newHome } from '../support/setup.mjs';
import { sourceRepository } from '../support/source.mjs';

async function installedFromClone() {
  const home = newHome();
  const source = await sourceRepository(home, { packages: true });
  await home.run('git', ['clone', '-q', source.path, 'checkout']);
  await home.run('checkout/install.sh', ['--yes']);
  const release = (version) =>
    source.commit(`Release ${version}`, {
      'package.json': source.read('package.json').replace(/"version": ".*?"/, `"version": "${version}"`),
    });
  return { home, source, release, version: async () => (await home.ok(['--version'])).stdout.trim() };
}

test("an update comes from the checkout's upstream, also after the checkout is gone, and a failed one changes nothing", async () => {
  const { home, source, release, version } = await installedFromClone();
  const original = await version();
  expect((await home.ok(['update'])).stderr).toContain('up to date');

  await release('9.0.0');
  expect((await home.ok(['update', '--check'])).stderr).toContain('An update is available');
  expect(await version()).toBe(original);
  await home.ok(['update']);
  expect(await version()).toBe('9.0.0');
  expect((await home.ok(['update'])).stderr).toContain('up to date');

  rmSync(join(home.path, 'checkout'), { recursive: true });
  await release('9.0.1');
  await source.commit('Break it', {
    'src/system/sqlite.ts': source.read('src/system/sqlite.ts').replace("= '@photostructure/sqlite'", "= 'missing'"),
  });
  expect(await home.worklog(['update'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('installed version still works'),
  });
  expect(await version()).toBe('9.0.0');
  const repo = await home.repo();
  await repo.commit('Still logged');
  expect(await repo.entriesUnaided()).toHaveLength(1);
});

test('session start checks once a day, only tells, and can be turned off', async () => {
  const { home, release, version } = await installedFromClone();
  const original = await version();
  const start = async (env) => {
    const { stdout } = await home.hook('SessionStart', { session_id: 'any', cwd: home.path }, env);
    await home.idle();
    return stdout;
  };
  await release('9.0.0');

  await start({ WORKLOG_UPDATE_CHECK: 'false' });
  expect(await start()).toBe('');
  await release('9.0.1');
  expect(await start()).toContain('An update is available');
  expect(await start()).toBe('');
  expect(await version()).toBe(original);
});

test('with no known source it says how to name one', async () => {
  const { home } = await installed();
  expect(await home.worklog(['update'])).toMatchObject({ code: 1, stderr: expect.stringContaining('--source URL') });
});
