import { handovers } from '../ledger/links/handovers.ts';
import {
  callsOfSessions,
  type EditRow,
  editsOfSessions,
  freeResponses,
  pinnedResponses,
  promptTimesOfSessions,
  sessionsActiveFrom,
} from '../ledger/links/stored-facts.ts';
import type { Ledger } from '../ledger/open.ts';
import { locator } from '../ledger/repositories/trees.ts';
import { firstIndexAfter, groupBy, unique } from '../system/lists.ts';
import { Places } from './places.ts';
import type { Commit, Session } from './rule/facts.ts';
import type { Scope } from './scope.ts';

export interface SessionFacts {
  sessions: Session[];
  /** An edit's key is its index here. */
  editRows: EditRow[];
  /** The entry that each free response is in now. */
  owners: Map<number, number | null>;
  places: Places;
}

/** The sessions that were active in scope, as the rule sees them. The edits' lines are still to be read. */
export function sessionFacts(ledger: Ledger, scope: Scope, commits: Commit[]): SessionFacts {
  const active = sessionsActiveFrom(ledger, scope.since);
  const parents = handovers(ledger, active);
  const ids = withAncestors(active, parents);
  const responseRows = freeResponses(ledger, ids, [...scope.open], scope.since);
  const editRows = editsOfSessions(ledger, ids);
  const places = new Places({
    locate: locator(ledger),
    edited: unique(editRows.map(([, , , , , path]) => path)),
    workedIn: unique([...responseRows, ...editRows].map(([, , , , cwd]) => cwd)),
    committed: new Set(commits.flatMap(({ files }) => files)),
  });
  const pinned = pinnedResponses(ledger, ids);
  const turnOf = turnFinder(promptTimesOfSessions(ledger, ids));
  const sessions = new Map<string, Session>(
    ids.map((id) => [id, { id, continues: parents.get(id), responses: [], edits: [], calls: [] }]),
  );
  for (const [id, key, time, turn, cwd, usesShell] of responseRows) {
    sessions.get(id)?.responses.push({
      key,
      time,
      turn: turnOf(id, turn),
      place: places.ofFolder(cwd),
      usesShell: usesShell === 1,
      pinned: pinned.get(key),
    });
  }
  for (const [key, [id, , time, turn, , file, , , landed]] of editRows.entries()) {
    const found = places.ofFile(file);
    if (found)
      sessions.get(id)?.edits.push({ key, time, turn: turnOf(id, turn), ...found, landed: landed ?? undefined });
  }
  for (const [id, time, hash, subject, branch, amends, endedBy] of callsOfSessions(ledger, ids)) {
    sessions.get(id)?.calls.push({
      time,
      hash,
      subject,
      branch: branch ?? undefined,
      amends: amends === 1,
      endedBy: endedBy ?? undefined,
    });
  }
  for (const { responses, edits, calls } of sessions.values()) {
    for (const list of [responses, edits, calls]) list.sort((a, b) => a.time - b.time);
  }
  const owners = new Map(responseRows.map(([, key, , , , , entry]) => [key, entry]));
  return { sessions: [...sessions.values()], editRows, owners, places };
}

function withAncestors(sessions: string[], parents: Map<string, string>): string[] {
  const all = new Set(sessions);
  // A set's loop also visits what is added on the way.
  for (const session of all) all.add(parents.get(session) ?? session);
  return [...all];
}

/** Gives the time of the prompt that began the turn in which a moment lies. Subagents share their parent's turn. */
function turnFinder(prompts: [session: string, time: number][]): (session: string, time: number) => number {
  const bySession = groupBy(
    prompts.sort((a, b) => a[1] - b[1]),
    ([session]) => session,
  );
  return (session, time) => {
    const own = bySession.get(session) ?? [];
    return own[firstIndexAfter(own, time, ([, prompted]) => prompted) - 1]?.[1] ?? time;
  };
}
