import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SUMMARISER_FOLDER } from '../summary/claude.ts';
import { listIfPresent, readIfPresent } from '../system/files.ts';
import { asNumber, asObject, asText, type JsonObject, parseJson } from '../system/json.ts';
import { claudeHome } from '../system/places.ts';
import { isAlive } from '../system/processes.ts';
import { SECOND } from '../system/time.ts';

export type SessionState = 'asking' | 'busy' | 'idle';

export interface RunningSession {
  pid: number;
  sessionId: string;
  cwd: string;
  state: SessionState;
  stateSince: number;
  waitingFor: string | undefined;
}

/** The sessions in Claude Code's `sessions/<pid>.json` files. Such a file stays when its process is killed. */
export function runningSessions(): RunningSession[] {
  const folder = join(claudeHome(), 'sessions');
  return listIfPresent(folder)
    .filter((name) => name.endsWith('.json'))
    .flatMap((name): RunningSession[] => {
      const file = asObject(parseJson(readIfPresent(join(folder, name))?.toString()));
      const [pid, sessionId, cwd = ''] = [asNumber(file.pid), asText(file.sessionId), asText(file.cwd)];
      if (!pid || !sessionId || cwd.includes(SUMMARISER_FOLDER) || !isSameProcess(pid, file)) return [];
      const state = file.status === 'waiting' ? 'asking' : file.status === 'busy' ? 'busy' : 'idle';
      const stateSince = asNumber(file.statusUpdatedAt) ?? asNumber(file.startedAt) ?? Date.now();
      return [{ pid, sessionId, cwd, state, stateSince, waitingFor: asText(file.waitingFor) }];
    });
}

/** Whether the pid is alive and has not been given to another process since. */
function isSameProcess(pid: number, file: JsonObject): boolean {
  if (!Number.isInteger(pid) || !isAlive(pid)) return false;
  if (existsSync('/proc/self/stat')) {
    // After the command's name come the state and, 19 fields on, the start time.
    const fields = readIfPresent(`/proc/${pid}/stat`)
      ?.toString()
      .replace(/^.*\) /s, '')
      .split(' ');
    if (!fields || fields[0] === 'Z') return false;
    if (/^\d+$/.test(String(file.procStart))) return String(file.procStart) === fields[19];
  }
  const elapsed = spawnSync('ps', ['-o', 'etime=', '-p', String(pid)], { encoding: 'utf8' }).stdout?.trim();
  const startedAt = asNumber(file.startedAt);
  if (!elapsed || startedAt === undefined) return true;
  const [seconds = 0, minutes = 0, hours = 0, days = 0] = elapsed.split(/[-:]/).map(Number).reverse();
  return Date.now() - (((days * 24 + hours) * 60 + minutes) * 60 + seconds) * SECOND <= startedAt + 5 * SECOND;
}
