import { join } from 'node:path';
import { DAY_FILE_FOLDER } from '../../git/commits.ts';
import { askGit } from '../../git/run.ts';
import type { Entry } from '../../ledger/entries/entry.ts';
import { getEntry } from '../../ledger/entries/find.ts';
import { markFailed, markPublished, type Output, saveState, staleOutputs } from '../../ledger/entries/outputs.ts';
import { withLock } from '../../ledger/locks.ts';
import type { Ledger } from '../../ledger/open.ts';
import { knownTree } from '../../ledger/repositories/trees.ts';
import { fingerprint } from '../../markdown/sections.ts';
import { inAnyLanguage } from '../../messages/entry.ts';
import { writerText } from '../../messages/writer.ts';
import { errorCode, errorText, UserError } from '../../system/errors.ts';
import { logFailure } from '../../system/failures.ts';
import { writeAtomically } from '../../system/files.ts';
import { groupBy } from '../../system/lists.ts';
import { clockOf, dayOf } from '../../system/time.ts';
import { DayFile, readDayFile } from './day-file.ts';
import { type Modes, type Place, placeOf, prepareFolder } from './place.ts';

export interface DayFileState {
  /** Fingerprints of the texts that we have written. A section with any other was edited by a person. */
  written?: string[];
  /** Whether the section has been in the file. If it is missing after that, a person removed it. */
  present?: boolean;
  /** The linked work tree whose file has it, if it is in one. */
  linkedTree?: string;
  /** Whether it is being restored, and so may go to a branch other than its own. */
  anyBranch?: boolean;
}

interface Job {
  entry: Entry;
  output: Output<DayFileState>;
}

const COMMIT_LINE = new RegExp(`^- ${inAnyLanguage('commit')}: .*$`, 'gm');

/** Brings the day files up to date with the ledger. What cannot be written waits, with the reason. */
export async function publishDayFiles(ledger: Ledger): Promise<void> {
  if (staleOutputs(ledger, 'day-file').length === 0) return;
  await withLock('day-files', async () => {
    const jobs = ledger.snapshot(() =>
      staleOutputs<DayFileState>(ledger, 'day-file').flatMap((output) => {
        const entry = getEntry(ledger, output.entry);
        return entry && !entry.needsSummary ? [{ entry, output }] : [];
      }),
    );
    const alike = ({ entry }: Job): string =>
      JSON.stringify([
        entry.tree,
        entry.branch ?? entry.hash,
        dayOf(entry.time, entry.offset),
        entry.details.environment,
      ]);
    const modes: Modes = new Map();
    for (const group of groupBy(jobs, alike).values()) await publishGroup(ledger, group, modes);
  });
}

async function publishGroup(ledger: Ledger, jobs: Job[], modes: Modes): Promise<void> {
  const { entry } = jobs.at(-1) as Job;
  const origin = knownTree(ledger, entry.tree);
  let place: Place | undefined;
  try {
    place =
      origin &&
      placeOf(
        entry,
        origin,
        jobs.some(({ output }) => output.state.anyBranch),
        modes,
      );
    if (place) await writeDay(ledger, place, dayOf(entry.time, entry.offset), jobs);
  } catch (error) {
    const code = errorCode(error);
    if (!(error instanceof UserError) && !/^E[A-Z]+$/.test(code ?? '')) throw error;
    const problem = code
      ? writerText.cannotWrite(join(place?.tree.path ?? entry.tree, DAY_FILE_FOLDER), code)
      : errorText(error);
    if (place) logFailure(problem);
    for (const { output } of jobs) markFailed(ledger, output, problem);
    return;
  }
  const linkedTree = place && place.tree.path !== place.tree.repo ? place.tree.path : undefined;
  ledger.transaction(() => {
    for (const { entry, output } of jobs)
      markPublished(ledger, { ...output, state: { written: output.state.written, present: true, linkedTree } }, entry);
  });
}

async function writeDay(ledger: Ledger, place: Place, day: string, jobs: Job[]): Promise<void> {
  const path = join(prepareFolder(place), `${day}.md`);
  const { text, encode } = await readDayFile(path);
  const file = new DayFile(text, place.tree.project, day);
  const committed =
    (place.tracked && askGit(place.tree.path, ['cat-file', 'blob', `HEAD:${DAY_FILE_FOLDER}/${day}.md`])) || '';
  const ids = new Set(file.sections.map(({ id }) => id));
  const added = jobs.filter(({ entry, output }) => !ids.has(entry.id) && !output.state.present);
  const changed = [...jobs.filter((job) => renew(file, job, committed)), ...added];
  file.insert(added.map(({ entry }) => ({ markdown: entry.markdown, clock: clockOf(entry.time, entry.offset) })));
  if (changed.length === 0) return;
  // Noted before the file is written: after a crash in between, the new text must still count as ours.
  ledger.transaction(() => {
    for (const { entry, output } of changed) {
      output.state.written = [...(output.state.written ?? []), fingerprint(entry.markdown)];
      saveState(ledger, output);
    }
  });
  // The temporary file stays out of the work tree, where a `git add -A` could trip over it.
  writeAtomically(path, encode(file.toString()), { scratch: place.tree.gitDir, replaceLink: true });
}

/** Replaces an entry's section, unless a person has edited it. Returns whether the file has to be written. */
function renew(file: DayFile, { entry, output: { state } }: Job, committed: string): boolean {
  const section = file.sections.find(({ id }) => id === entry.id);
  if (!section || !state.written?.includes(fingerprint(section.markdown))) return false;
  const onlyHashChanged =
    fingerprint(section.markdown.replace(COMMIT_LINE, '')) === fingerprint(entry.markdown.replace(COMMIT_LINE, ''));
  if (onlyHashChanged && committed.includes(entry.id)) return false;
  file.replace(section, entry.markdown);
  return true;
}
