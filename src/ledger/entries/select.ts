import { memoize } from '../../system/lists.ts';
import type { Ledger } from '../open.ts';
import type { Value } from '../sqlite.ts';
import { type Entry, NO_FIGURES } from './entry.ts';

const SAME_NAMES =
  'key id kind repo tree project branch hash time offset floor cutoff added removed seen keptUntil revision title markdown';

/** An `Entry` as JSON, which crosses the binding several times faster than a row of this many columns. */
const ENTRY = `json_object(${SAME_NAMES.split(' ').map((name) => `'${name}', ${name}`)},
  'needsSummary', json(iif(wanted, 'true', 'false')), 'awaitedSession', hold, 'timesReopened', claiming,
  'details', json(details), 'words', json(words), 'figures', json(figures))`;

// A statement is found by its text, and a long text that is put together anew has to be hashed anew.
const queryFor = memoize(
  (condition: string) =>
    `SELECT ${ENTRY} AS json FROM entries CROSS JOIN entry_texts ON entry = key WHERE ${condition}`,
);

/** The entries that an SQL condition on `entries` selects. It may end in ORDER BY. For use within the ledger only. */
export function selectEntries(ledger: Ledger, condition: string, ...values: Value[]): Entry[] {
  return ledger.all<{ json: string }>(queryFor(condition), ...values).map(({ json }) => {
    const entry = JSON.parse(json);
    entry.figures ??= NO_FIGURES;
    return entry;
  });
}
