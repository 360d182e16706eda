import { appendFileSync, existsSync, lstatSync, readdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toolsFolder } from '../support/machine.mjs';
import { newHome, titles } from '../support/setup.mjs';

const NOTE = '>>"$HOME/ran"';

async function installedOver(hooks, flags = []) {
  const home = newHome();
  const repo = await home.repo();
  home.put('ran', '');
  for (const [name, script] of Object.entries(hooks)) repo.put(`.git/hooks/${name}`, script, 0o755);
  await home.install(flags, { cwd: repo.path });
  return { home, repo };
}

test('an earlier hook is kept as post-commit.local and still sees its own name and neighbours', async () => {
  const script = `#!/bin/sh\n. "$(dirname "$0")/helper"\necho "$(basename "$0") $from_helper" ${NOTE}\nexit 1\n`;
  const { home, repo } = await installedOver({ 'post-commit': script, helper: 'from_helper=yes\n' });

  await repo.commit('Work');

  expect(home.read('ran')).toBe('post-commit yes\n');
  expect(repo.read('.git/hooks/post-commit.local')).toBe(script);
  expect(titles(await repo.entriesUnaided())).toEqual(['Work']);
});

test('an earlier hook gets its arguments and standard input, and its exit code is passed on', async () => {
  const { home, repo } = await installedOver({ 'post-rewrite': `#!/bin/sh\necho "$1 $(cat)" ${NOTE}\nexit 7\n` });
  const before = await repo.commit('Work');

  await repo.git(['commit', '-q', '--amend', '-m', 'Amended']);

  expect(home.read('ran')).toBe(`amend ${before} ${await repo.head()}\n`);
  expect((await home.run('.git/hooks/post-rewrite', ['amend'], { cwd: repo.path })).code).toBe(7);
});

test('a relative symlink to a script and a binary still run, and come back with disable', async () => {
  const home = newHome();
  const repo = await home.repo();
  repo.put('scripts/hook.js', "#!/usr/bin/env node\nconsole.log(require('path').basename(process.argv[1]));\n", 0o755);
  symlinkSync('../../scripts/hook.js', join(repo.path, '.git/hooks/post-commit'));
  await home.run('cp', [join(toolsFolder(), 'echo'), '.git/hooks/post-rewrite'], { cwd: repo.path });
  const before = readdirSync(join(repo.path, '.git/hooks'));
  await home.install([], { cwd: repo.path });
  await repo.commit('Work');

  expect((await repo.tryGit(['commit', '-q', '--amend', '-m', 'Amended'])).stderr).toBe('post-commit\namend\n');

  await repo.ok(['disable']);
  expect(readdirSync(join(repo.path, '.git/hooks'))).toEqual(before);
  expect(lstatSync(join(repo.path, '.git/hooks/post-commit')).isSymbolicLink()).toBe(true);
  expect(existsSync(join(repo.path, '.git/hooks.worklog'))).toBe(false);
});

test('a post-commit.local that is already there is not overwritten, and both run', async () => {
  const [local, main] = ['local', 'main'].map((name) => `#!/bin/sh\necho ${name} ${NOTE}\n`);
  const { home, repo } = await installedOver({ 'post-commit.local': local, 'post-commit': main });

  await repo.commit('Work');
  await home.ok(['uninstall', '--yes']);

  expect(home.read('ran')).toBe('local\nmain\n');
  expect([repo.read('.git/hooks/post-commit.local'), repo.read('.git/hooks/post-commit')]).toEqual([local, main]);
});

test('a failing pre-commit still stops a commit in tracked mode', async () => {
  const { repo } = await installedOver({ 'pre-commit': '#!/bin/sh\nexit 1\n' }, ['--storage', 'git']);
  expect(repo.read('.git/hooks/pre-commit')).toContain("Worklog's hook");
  await expect(repo.commit('Stopped')).rejects.toThrow('exited with 1');
});

test('hooks that are links to one script keep their own names, before and after disable', async () => {
  const home = newHome();
  const repo = await home.repo();
  repo.put('.git/hooks/post-commit', '#!/bin/sh\n[ "$(basename "$0")" != pre-commit ]\n', 0o755);
  symlinkSync('post-commit', join(repo.path, '.git/hooks/pre-commit'));

  await home.install([], { cwd: repo.path });

  await expect(repo.commit('Stopped')).rejects.toThrow('exited with 1');
  await repo.ok(['disable']);
  expect(readlinkSync(join(repo.path, '.git/hooks/pre-commit'))).toBe('post-commit');
});

test('a Node hook runs in a package of ES modules, as it is now, and finds the other hooks', async () => {
  const script = (word) => `#!/usr/bin/env node\nimport { existsSync } from 'node:fs';
    console.log('${word}', existsSync(new URL('post-rewrite', import.meta.url)));`;
  const { repo } = await installedOver({ 'post-commit': script('first') });
  repo.put('package.json', { type: 'module' });
  const printed = async () => (await repo.tryGit(['commit', '-q', '--allow-empty', '-m', 'Work'])).stderr;

  expect(await printed()).toBe('first true\n');
  repo.put('.git/hooks/post-commit.local', script('edited'));
  expect(await printed()).toBe('edited true\n');
});

test('a line that another tool appends to our hook runs, and outlives a reinstall and the uninstall', async () => {
  const { home, repo } = await installedOver({ 'post-commit': `#!/bin/sh\necho earlier ${NOTE}\n` });
  appendFileSync(join(repo.path, '.git/hooks/post-commit'), `echo added ${NOTE}\n`);

  await repo.ok(['enable']);
  await repo.commit('Installed');
  await home.ok(['uninstall', '--yes']);
  await repo.commit('Uninstalled');

  expect(home.read('ran')).toBe('earlier\nadded\n'.repeat(2));
  expect(repo.read('.git/hooks/post-commit')).not.toContain('Worklog');
});
