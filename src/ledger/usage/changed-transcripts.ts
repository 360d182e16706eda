import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { errorText, isMissing } from '../../system/errors.ts';
import { stampOf } from '../../system/files.ts';
import type { Environment } from '../../system/places.ts';
import { agentNamed } from '../../transcripts/agents.ts';
import { surelyHasStamp } from '../../transcripts/quick-stamp.ts';
import type { Position, ReadJob } from '../../transcripts/read.ts';
import type { Unreadable } from '../../transcripts/walk.ts';
import type { Ledger } from '../open.ts';
import { agentFolders } from './agent-folders.ts';

export interface Change {
  job: ReadJob;
  // Not the file's whole `Stats`: a first read keeps tens of thousands of these to its end.
  inode: number;
  size: number;
  /** When the file was created. */
  born: number;
  stamp: string;
  /** Its former path, if the transcript has moved. */
  movedFrom?: string;
}

/**
 * The transcripts that have changed since they were last read, oldest first. What cannot be listed is added to
 * `unreadable`. `onGrowth` is told of each at once, with about how many bytes are new.
 */
export function findChanges(
  ledger: Ledger,
  environments: Environment[],
  unreadable: Unreadable[],
  onGrowth: (bytes: number) => void,
): Change[] {
  const stamps = new Map(ledger.bulk<[string, string | null]>('path, stamp', 'transcripts'));
  // By path, since one folder may lie within another.
  const changed = new Map<string, Change>();
  for (const [agent, folders] of agentFolders(ledger, environments)) {
    for (const listing of folders.map(agent.transcriptsIn)) {
      unreadable.push(...listing.unreadable);
      for (const path of listing.files) {
        const known = stamps.get(path);
        if (known && !agent.store && surelyHasStamp(path, known)) continue;
        try {
          const stats = statSync(path);
          if (!stats.isFile()) throw new Error('not a regular file');
          const stamp = agent.store?.stamp(path) ?? stampOf(stats);
          if (known === stamp) continue;
          const born = Math.round(stats.birthtimeMs || stats.mtimeMs);
          changed.set(path, { job: { agent: agent.name, path }, inode: stats.ino, size: stats.size, born, stamp });
          onGrowth(Math.max(0, stats.size - Number(known?.split(':')[1] ?? 0)));
        } catch (error) {
          if (!isMissing(error)) unreadable.push({ path, cause: errorText(error) });
        }
      }
    }
  }
  const changes = [...changed.values()].sort((a, b) => a.born - b.born);
  if (changes.length > 0 && stamps.size > 0) addPositions(ledger, changes, stamps);
  return changes;
}

export function parsePosition(text: string | undefined): Position | undefined {
  return text === undefined ? undefined : JSON.parse(text);
}

function addPositions(ledger: Ledger, changes: Change[], stamps: Map<string, string | null>): void {
  let byFile: Map<string, string> | undefined;
  const formerPath = ({ job, inode }: Change): string | undefined => {
    // Codex compresses a rollout that it no longer uses, and unpacks it when the session is resumed.
    const twin = job.path.endsWith('.zst') ? job.path.slice(0, -'.zst'.length) : `${job.path}.zst`;
    if (stamps.has(twin) && !existsSync(twin)) return twin;
    byFile ??= new Map([...stamps].map(([path, stamp]) => [`${stamp?.split(':')[0]}/${basename(path)}`, path]));
    const path = byFile.get(`${inode}/${basename(job.path)}`);
    return path && !existsSync(path) ? path : undefined;
  };
  for (const change of changes) {
    change.movedFrom = stamps.has(change.job.path) ? undefined : formerPath(change);
    const path = change.movedFrom ?? change.job.path;
    const [inode, size] = stamps.get(path)?.split(':').map(Number) ?? [];
    // Only a database, or a file that has grown in place, can be read on from where it was left.
    const isRewritten = size === change.size && !change.movedFrom && !agentNamed(change.job.agent).store;
    if (inode !== change.inode || isRewritten) continue;
    change.job.position = parsePosition(ledger.value<string>('SELECT position FROM transcripts WHERE path = ?', path));
  }
}
