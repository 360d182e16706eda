import { cpSync, existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './machine.mjs';

export const NPM = JSON.parse(process.env.WORKLOG_TEST_NPM);

/** A repository of this project as it is now. With `packages` it has ours committed as a link, so npm is not needed. */
export async function sourceRepository(home, { packages = false } = {}) {
  const repo = await home.repo('worklog-source');
  const parts = [
    '.claude-plugin',
    '.gitignore',
    '.npmrc',
    'bin',
    'commands',
    'git-hooks',
    'hooks',
    'install.sh',
    'package.json',
    'package-lock.json',
    'scripts',
    'src',
    'tsconfig.json',
    'uninstall.sh',
  ];
  for (const part of parts.filter((each) => existsSync(join(ROOT, each))))
    cpSync(join(ROOT, part), join(repo.path, part), { recursive: true });
  if (packages) symlinkSync(join(ROOT, 'node_modules'), join(repo.path, 'node_modules'));
  await repo.git(['add', '-A']);
  await repo.git(['commit', '-q', '-m', 'The first version']);
  return repo;
}
