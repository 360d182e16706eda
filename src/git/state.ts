import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readIfPresent } from '../system/files.ts';
import { askGit } from './run.ts';
import { readableFolder, type WorkTree } from './work-tree.ts';

const REBASES = ['rebase-merge', 'rebase-apply'];
const OPERATIONS = [...REBASES, 'MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'BISECT_LOG', 'sequencer'];

/** The branch that is checked out or being rebased. Null for a detached HEAD. */
export function currentBranch(tree: WorkTree): string | null {
  const files = [...REBASES.map((folder) => `${folder}/head-name`), 'HEAD'];
  const head = files.map((file) => readIfPresent(join(tree.gitDir, file))?.toString()).find(Boolean) ?? '';
  // With reftable, HEAD is a placeholder file.
  return branchOf(head.includes('/.invalid') ? (askGit(tree.path, ['symbolic-ref', '-q', 'HEAD']) ?? '') : head);
}

export function branchOf(reference: string): string | null {
  return /^(?:ref: )?refs\/heads\/([^.\s]\S*)/.exec(reference)?.[1] ?? null;
}

export function branchExists(tree: WorkTree, branch: string): boolean {
  return askGit(readableFolder(tree), ['show-ref', '--verify', '-q', `refs/heads/${branch}`]) !== undefined;
}

export function isOnABranch(tree: WorkTree, hash: string): boolean {
  return Boolean(askGit(readableFolder(tree), ['for-each-ref', '--count=1', `--contains=${hash}`, 'refs/heads']));
}

/** Such as `refs/heads/main` for `main`. Empty for a revision that is no reference. */
export function fullName(tree: WorkTree, revision: string): string | undefined {
  return askGit(readableFolder(tree), [
    'rev-parse',
    '--verify',
    '-q',
    '--symbolic-full-name',
    '--end-of-options',
    revision,
  ]);
}

export function isRebasing(tree: WorkTree): boolean {
  return REBASES.some((name) => existsSync(join(tree.gitDir, name)));
}

/** Whether a rebase, merge, cherry-pick, revert or bisect is under way. */
export function isMidOperation(tree: WorkTree): boolean {
  return OPERATIONS.some((name) => existsSync(join(tree.gitDir, name)));
}

/** Whether git tracks this file, or any file in this folder. */
export function isTracked(root: string, path: string): boolean {
  return Boolean(askGit(root, ['ls-files', '-z', '--', `:(icase,literal)${path}`]));
}

export function isIgnored(root: string, path: string): boolean {
  return askGit(root, ['check-ignore', '-q', '--', path]) !== undefined;
}

export function configValue(cwd: string, key: string, ...flags: string[]): string | undefined {
  return askGit(cwd, ['config', ...flags, '--get', key]);
}
