import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesChangedBy } from '../../src/git/changed-lines.ts';
import { mapDiffs, readPatchesAhead } from '../../src/git/diff-batches.ts';
import { filesChangedBy, filesChangedMeanwhile } from '../../src/git/history.ts';
import { requireWorkTree } from '../../src/git/work-tree.ts';
import { commit, newRepository } from '../support/repositories.mjs';

const LOST = 'ab'.repeat(20);

function history() {
  const path = newRepository('shop');
  const commits = ['cart', 'total'].map((subject) => ({ hash: commit(path, subject), parents: [] }));
  const patches = (...hashes) =>
    mapDiffs(
      requireWorkTree(path),
      hashes.map((hash) => [hash]),
      'patch',
      (diff) => /^\+(\w+) in/m.exec(diff)?.[1],
    );
  return { path, tree: requireWorkTree(path), commits, patches };
}

test("a commit that git has lost gets no diff, and shifts no other's", () => {
  const { commits, patches } = history();
  expect(patches(commits[1].hash, LOST, commits[0].hash, commits[1].hash)).toEqual([
    'total',
    undefined,
    'cart',
    'total',
  ]);
});

test('patches that were read ahead are not asked for again', async () => {
  const { path, tree, commits, patches } = history();
  await readPatchesAhead(tree, commits);
  renameSync(join(path, '.git/objects'), join(path, 'objects'));
  expect(patches(commits[1].hash, commits[0].hash)).toEqual(['total', 'cart']);
});

test.each([1, 100_000])("a file's lines are found in a commit of %i lines", (linesInCommit) => {
  const { path, tree, commits } = history();
  const found = linesChangedBy(tree, [{ commit: commits[1], path: 'total.txt', linesInCommit }]);
  expect([...found.get(commits[1].hash)]).toEqual([['total.txt', { added: [`total in ${path}`], removed: [] }]]);
});

test("files that are counted meanwhile are the same, and git's failure is still reported", async () => {
  const { path, tree, commits } = history();
  const files = await filesChangedMeanwhile(tree, commits);
  expect(files.get(commits[0].hash)).toEqual([{ path: 'cart.txt', added: 1, removed: 0 }]);
  expect(files).toEqual(filesChangedBy(tree, commits));
  renameSync(join(path, '.git/objects'), join(path, 'objects'));
  await expect(filesChangedMeanwhile(tree, commits)).rejects.toThrow(/git diff-tree/);
});
