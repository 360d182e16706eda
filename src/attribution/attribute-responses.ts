import { markAttributed, moveResponses, setBranch, setLanded, setLinks } from '../ledger/links/links.ts';
import { reopenForNewResponses } from '../ledger/links/reopen.ts';
import { type EditRow, storedAssignments } from '../ledger/links/stored-facts.ts';
import type { Ledger } from '../ledger/open.ts';
import { groupBy } from '../system/lists.ts';
import { maskPath } from '../system/secrets/patterns.ts';
import { branchOfBackfilled } from './branch.ts';
import { commitFacts } from './commit-facts.ts';
import { placeFolders, placeFoldersByEdits } from './folders/place-folders.ts';
import { readChanges } from './read-changes.ts';
import { type Attribution, attribute } from './rule/attribute.ts';
import { type Scope, scopeOfDueEntries } from './scope.ts';
import { type SessionFacts, sessionFacts } from './session-facts.ts';

/** Gathers the facts about the entries that are due, applies the rule, and stores what has changed. Hold the `entries` lock. */
export function attributeResponses(ledger: Ledger): void {
  placeFolders(ledger);
  reopenForNewResponses(ledger);
  const scope = scopeOfDueEntries(ledger);
  if (!scope) return;
  const ofCommits = commitFacts(ledger, scope);
  const ofSessions = sessionFacts(ledger, scope, ofCommits.commits);
  readChanges(ledger, scope, ofCommits, ofSessions);
  const result = attribute({
    commits: ofCommits.commits,
    sessions: ofSessions.sessions,
    assignments: storedAssignments(ledger),
  });
  ledger.transaction(() => store(ledger, scope, ofSessions, result));
  placeFoldersByEdits(ledger, [...scope.open]);
}

function store(ledger: Ledger, scope: Scope, before: SessionFacts, { links, owners, landings }: Attribution): void {
  const moved = [...before.owners].filter(([response, entry]) => entry !== (owners.get(response) ?? null));
  moveResponses(
    ledger,
    moved.map(([response]) => [response, owners.get(response) ?? null]),
  );
  for (const [edit, entry] of landings) {
    const [, response, , , , path, offset, , landed] = before.editRows[edit] as EditRow;
    if (entry !== landed) setLanded(ledger, { response, path, offset }, entry);
  }
  const linksOf = groupBy(links, ({ commit }) => commit.key);
  for (const entry of scope.entries.filter(({ key }) => scope.open.has(key))) {
    const own = linksOf.get(entry.key) ?? [];
    setLinks(ledger, entry.key, own);
    const branch = branchOfBackfilled(ledger, entry, own, before.places);
    if (branch) setBranch(ledger, entry.key, maskPath(branch));
  }
  for (const entry of scope.due.values()) markAttributed(ledger, entry);
}
