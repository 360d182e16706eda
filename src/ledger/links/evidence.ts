import { shortHash } from '../../system/hash.ts';
import { oneLine } from '../../system/text.ts';
import { MINUTE } from '../../system/time.ts';
import type { Handover, SessionCommit } from '../../transcripts/records.ts';
import type { Ledger } from '../open.ts';
import type { FoundResponse } from '../usage/responses.ts';
import { reopenFrom } from './reopen.ts';

/** Why a session is linked to a commit, strongest first. */
export const EVIDENCE = ['assigned', 'made', 'edited', 'touched', 'nearby'] as const;

export type Evidence = (typeof EVIDENCE)[number];

/** What transcripts say about commits. */
export interface FoundEvidence {
  responses: FoundResponse[];
  commits: SessionCommit[];
  handovers: Handover[];
}

/** Git's report reaches the transcript after the commit that it names. */
const REPORT_DELAY = 10 * MINUTE;

/** Call it after the responses have been stored. Entries that the evidence may concern are attributed again. */
export function storeEvidence(ledger: Ledger, { responses, commits, handovers }: FoundEvidence): void {
  const editing = responses.filter(({ response }) => response.edits.length > 0);
  ledger.insertMany(
    'INSERT OR IGNORE INTO edits (response, path, offset, transcript) VALUES',
    editing.flatMap(({ response, source }) =>
      response.edits.map(({ path, offset }) => [response.id, path, offset, source.transcript]),
    ),
    '((SELECT key FROM responses WHERE id = ?), ?, ?, ?)',
  );
  ledger.insertMany(
    'INSERT OR IGNORE INTO commit_calls VALUES',
    commits.map(({ session, time, hash = '', subject, branch = null, amends }) => [
      session,
      time,
      hash,
      subject ? subjectDigest(subject) : '',
      branch,
      Number(amends === true),
    ]),
  );
  ledger.insertMany(
    'INSERT OR IGNORE INTO handovers VALUES',
    handovers.map(({ session, from }) => [session, from]),
  );
  const times = [...editing.map(({ response }) => response.time), ...commits.map(({ time }) => time - REPORT_DELAY)];
  if (times.length > 0)
    reopenFrom(
      ledger,
      times.reduce((earliest, time) => Math.min(earliest, time)),
    );
}

/** The form in which subjects are stored and compared. A command line can hold a secret, so its text is not kept. */
export function subjectDigest(subject: string): string {
  return shortHash(oneLine(subject).normalize());
}
