import type { Environment } from '../../system/places.ts';
import type { Ledger } from '../open.ts';
import type { Entry, Summary } from './entry.ts';
import { selectEntries } from './select.ts';

/** The condition of the partial index. SQLite uses the index only where a query repeats it. */
export const IS_DUE = '(claiming OR dirty OR wanted)';
const IS_READY = 'dirty AND seen IS NOT NULL AND words IS NOT NULL';

type ReadyEntry = Entry & { words: Summary };

// The work that is left for each step of the writer, in the order of the commits.

/** The cutoff of the first entry that is to be attributed. */
export function earliestToAttribute(ledger: Ledger): number | undefined {
  const from = `entries INDEXED BY entries_due WHERE ${IS_DUE} AND claiming AND kind != 'file'`;
  return ledger.value(`SELECT min(cutoff) FROM ${from}`);
}

/** The environments, each once, in which the commits of the entries to attribute were made. */
export function environmentsToAttribute(ledger: Ledger): Environment[] {
  const from = `entries CROSS JOIN entry_texts ON entry = key WHERE ${IS_DUE} AND claiming`;
  const rows = ledger.all<{ json: string }>(`SELECT DISTINCT details -> 'environment' AS json FROM ${from}`);
  return rows.map(({ json }) => JSON.parse(json));
}

export function entriesToSummarise(ledger: Ledger): Entry[] {
  return entriesDue(ledger, 'wanted');
}

/** The entries whose text or figures are out of date. */
export function entriesToRender(ledger: Ledger): Entry[] {
  return entriesDue(ledger, 'dirty');
}

/** Those of them that have been attributed and have their words. */
export function entriesReadyToRender(ledger: Ledger): ReadyEntry[] {
  return entriesDue(ledger, IS_READY) as ReadyEntry[];
}

export function isAnyReadyToRender(ledger: Ledger): boolean {
  const from = `entries CROSS JOIN entry_texts ON entry = key WHERE ${IS_DUE} AND ${IS_READY}`;
  return ledger.value(`SELECT 1 FROM ${from} LIMIT 1`) === 1;
}

/** The ready ones that hold no response. */
export function emptyEntriesReadyToRender(ledger: Ledger): Entry[] {
  return entriesDue(ledger, `${IS_READY} AND NOT EXISTS (SELECT 1 FROM responses WHERE responses.entry = entries.key)`);
}

/** The entries whose summary a session may still write. */
export function entriesAwaitingSession(ledger: Ledger): Entry[] {
  return entriesDue(ledger, 'wanted AND hold IS NOT NULL');
}

function entriesDue(ledger: Ledger, condition: string): Entry[] {
  return selectEntries(ledger, `${IS_DUE} AND ${condition} ORDER BY cutoff, key`);
}
