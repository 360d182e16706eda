import type { StorableResponse } from '../../transcripts/threads/parcels.ts';
import type { Ledger } from '../open.ts';

/**
 * Gives a fork's copy of a response the id of its original. Without a request id, a response's id begins with its
 * session, since a gateway may use one message id for everything. A copy has another session, but the same time and rest.
 */
export function copyMatcher(ledger: Ledger): (response: StorableResponse) => StorableResponse {
  const ids = new Map<string, string>();
  return (response) => {
    const { id, session, time } = response;
    if (id[session.length] !== ':' || !id.startsWith(session)) return response;
    const rest = id.slice(session.length);
    const sql = "SELECT id FROM responses WHERE time = ?1 AND substr(id, instr(id, ':')) = ?2 ORDER BY key";
    const first = ids.get(time + rest) ?? ledger.value<string>(sql, time, rest) ?? id;
    ids.set(time + rest, first);
    return first === id ? response : { ...response, id: first };
  };
}
