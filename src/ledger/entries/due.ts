import type { Environment } from '../../system/places.ts';
import type { Ledger } from '../open.ts';
import type { Entry } from './entry.ts';
import { selectEntries } from './select.ts';

/** The condition of the partial index. SQLite uses the index only where a query repeats it. */
const IS_DUE = '(claiming OR dirty OR wanted)';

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

/** Whether any of them has been attributed and has its words. */
export function hasEntriesToRender(ledger: Ledger): boolean {
  const from = `entries CROSS JOIN entry_texts ON entry = key WHERE ${IS_DUE} AND dirty`;
  return ledger.value(`SELECT 1 FROM ${from} AND seen IS NOT NULL AND words IS NOT NULL LIMIT 1`) === 1;
}

/** Those of them that hold no response. */
export function emptyEntriesToRender(ledger: Ledger): Entry[] {
  return entriesDue(ledger, 'dirty AND NOT EXISTS (SELECT 1 FROM responses WHERE responses.entry = entries.key)');
}

/** The entries whose summary a session may still write. */
export function entriesAwaitingSession(ledger: Ledger): Entry[] {
  return entriesDue(ledger, 'wanted AND hold IS NOT NULL');
}

function entriesDue(ledger: Ledger, condition: string): Entry[] {
  return selectEntries(ledger, `${IS_DUE} AND ${condition} ORDER BY cutoff, key`);
}
