import { earliestToAttribute } from '../ledger/entries/due.ts';
import type { Entry } from '../ledger/entries/entry.ts';
import { entriesFrom, provisionalFrom } from '../ledger/links/stored-facts.ts';
import type { Ledger } from '../ledger/open.ts';
import { LONGEST_WAIT } from './rule/facts.ts';

/** The stretch of history that the rule is applied to. What is older cannot be affected, so the cost does not grow. */
export interface Scope {
  since: number;
  entries: Entry[];
  /** Those that are new or have new evidence, by key. Only their lines are compared with edits. */
  due: Map<number, Entry>;
  /** The keys of those whose links may change. The others only give context. */
  open: Set<number>;
}

/** Undefined when no entry is due. */
export function scopeOfDueEntries(ledger: Ledger): Scope | undefined {
  const earliest = earliestToAttribute(ledger);
  if (earliest === undefined) return undefined;
  // An edit that gave a provisional link may turn up in the new commit.
  const provisional = new Map(provisionalFrom(ledger, earliest - LONGEST_WAIT));
  const since = [...provisional.values()].reduce((a, b) => Math.min(a, b), earliest) - LONGEST_WAIT;
  const entries = entriesFrom(ledger, since);
  // An earlier one that another process has reopened just now stays due for the next time.
  const due = entries.filter(({ timesReopened, cutoff }) => timesReopened > 0 && cutoff >= earliest);
  const open = entries.filter((entry) => (entry.cutoff >= earliest || provisional.has(entry.key)) && !isKept(entry));
  return {
    since,
    entries,
    due: new Map(due.map((entry) => [entry.key, entry])),
    open: new Set(open.map(({ key }) => key)),
  };
}

/** Whether it keeps the figures that an earlier version gave it. An amend since then opens it for the new work. */
export function isKept({ keptUntil, cutoff }: Entry): boolean {
  return keptUntil >= cutoff;
}
