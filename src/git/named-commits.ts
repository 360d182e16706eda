import { UserError } from '../system/errors.ts';
import { SECOND } from '../system/time.ts';
import { askGit, fields, git } from './run.ts';

// For telling whether a transcript speaks of a repository. One that git cannot read has no commits.

/** Those of these hashes, whole or short, that are commits here. */
export function presentHashes(gitDir: string, hashes: string[]): Set<string> {
  const asked = hashes.filter((hash) => /^[\da-f]{7,64}$/.test(hash));
  if (asked.length === 0) return new Set();
  try {
    const types = git(gitDir, ['cat-file', '--batch-check=%(objecttype)'], { input: asked.join('\n') }).split('\n');
    return new Set(asked.filter((_, index) => types[index] === 'commit'));
  } catch (error) {
    if (error instanceof UserError) return new Set();
    throw error;
  }
}

/** The commits on any branch that were written between two times. */
export function subjectsBetween(gitDir: string, from: number, to: number): { subject: string; authoredAt: number }[] {
  const args = ['log', '-z', '--all', '--format=%at %s', `--max-age=${Math.floor(from / SECOND)}`, '--'];
  return fields(askGit(gitDir, args))
    .map((record) => ({
      subject: record.slice(record.indexOf(' ') + 1),
      authoredAt: Number.parseInt(record, 10) * SECOND,
    }))
    .filter(({ authoredAt }) => authoredAt <= to);
}
