import { UserError } from '../system/errors.ts';
import { DAY_FILE_FOLDER } from './commits.ts';
import { git, gitMeanwhile } from './run.ts';
import { readableFolder, type WorkTree } from './work-tree.ts';

/**
 * A commit, and the one to compare it with if that is not its only parent. Git takes a base for the commit's parent for
 * the rest of its run, so a commit alone must be listed before the same commit with a base.
 */
export type Ends = [commit: string, base?: string];

export interface FilePatch {
  /** Such as `a/cart.ts b/cart.ts`. */
  names: string;
  /** The other lines before the first hunk. */
  header: string[];
  /** Empty for a binary file. */
  hunks: string;
}

type Diffs = Map<string, string | undefined>;

const AT_ONCE = 2000;
const MOST_BYTES = 8_000_000;
const DIFF = ['diff-tree', '--stdin', '--always', '--root', '-r', '--no-renames', '--no-ext-diff', '--no-textconv'];
const FORMS = { patch: ['-p', '-U0', '--full-index'], paths: ['--name-only'] };
// No path and no line of a patch starts with a slash.
const SEPARATOR = '/commit ';

/** What git printed last. A new entry's patch is wanted for its fingerprint, and a moment later to find its edits. */
let latest: { question: string; diffs: Diffs } | undefined;

/**
 * Reads many diffs in few git calls, and returns what `read` makes of each. They are of `paths`, or else of all but the
 * day files. Undefined stands for a diff that is too large, or whose commit or files the repository lacks.
 */
export function mapDiffs<T>(
  tree: WorkTree,
  all: Ends[],
  form: keyof typeof FORMS,
  read: (diff: string) => T,
  paths?: string[],
): (T | undefined)[] {
  const args = argumentsFor(form, paths);
  const question = questionOf(tree, args);
  const lines = all.map((ends) => ends.filter(Boolean).join(' '));
  const results = new Map<string, T | undefined>();
  for (const line of lines) {
    const known = latest?.question === question ? latest.diffs.get(line) : undefined;
    if (known !== undefined) results.set(line, read(known));
  }
  const unknown = [...new Set(lines)].filter((line) => !results.has(line));
  for (const diffs of inBatches(tree, args, unknown)) {
    latest = { question, diffs };
    for (const [line, diff] of diffs) results.set(line, diff === undefined ? undefined : read(diff));
  }
  return lines.map((line) => results.get(line));
}

/** Has git make these commits' patches while the caller does something else, so that `mapDiffs` finds them ready. */
export async function readPatchesAhead(tree: WorkTree, commits: { hash: string }[]): Promise<void> {
  const args = argumentsFor('patch');
  const batch = commits.slice(0, AT_ONCE).map(({ hash }) => hash);
  const output = await gitMeanwhile(readableFolder(tree), args, optionsFor(batch));
  if (output !== undefined) latest = { question: questionOf(tree, args), diffs: wholeDiffs(output, batch) };
}

/** The parts of a diff in the form `patch`. */
export function filePatches(diff: string): FilePatch[] {
  const files = `\n${diff}`.split('\ndiff --git ').slice(1);
  return files.map((file) => {
    const firstHunk = file.indexOf('\n@@');
    const [names = '', ...header] = (firstHunk < 0 ? file : file.slice(0, firstHunk)).split('\n');
    return { names, header, hunks: firstHunk < 0 ? '' : file.slice(firstHunk) };
  });
}

function argumentsFor(form: keyof typeof FORMS, paths?: string[]): string[] {
  const wanted = paths?.map((path) => `:(top,literal)${path}`) ?? [`:(top,exclude)${DAY_FILE_FOLDER}/`];
  // An older git ignores GIT_NO_LAZY_FETCH, and would download a partial clone's missing files.
  return ['-c', 'protocol.allow=never', ...DIFF, ...FORMS[form], `--format=${SEPARATOR}%H%n`, '--', ...wanted];
}

function optionsFor(batch: string[]): { input: string; limit: number } {
  return { input: `${batch.join('\n')}\n`, limit: MOST_BYTES };
}

function questionOf(tree: WorkTree, args: string[]): string {
  return JSON.stringify([tree.commonDir, args]);
}

function* inBatches(tree: WorkTree, args: string[], lines: string[]): Generator<Diffs> {
  for (let [done, size] = [0, AT_ONCE]; done < lines.length; ) {
    const batch = lines.slice(done, done + size);
    const output = diffTree(tree, args, batch);
    const diffs = output === undefined ? undefined : wholeDiffs(output, batch);
    if (diffs) yield diffs;
    if (diffs || size === 1) done += diffs?.size || 1;
    // Git does not say at which diff it failed, so smaller batches have to.
    size = diffs ? Math.min(AT_ONCE, 2 * size) : Math.ceil(size / 2);
  }
}

/** As many of the batch's diffs as fitted the limit, by their line of input. */
function wholeDiffs(output: string, batch: string[]): Diffs {
  const printed = `\n${output}`.split(`\n${SEPARATOR}`).slice(1);
  const isCut = Buffer.byteLength(output) >= MOST_BYTES;
  const diffs: Diffs = new Map();
  let next = 0;
  for (const line of batch) {
    if (isCut && next >= printed.length - 1) break;
    const [hash = ''] = line.split(' ');
    // Git passes over a commit that it has lost.
    diffs.set(line, printed[next]?.startsWith(`${hash}\n`) ? printed[next++]?.slice(hash.length + 1) : undefined);
  }
  return diffs;
}

function diffTree(tree: WorkTree, args: string[], batch: string[]): string | undefined {
  try {
    return git(readableFolder(tree), args, optionsFor(batch));
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
