import { stampOf } from '../system/files.ts';

/** Fills an array with the fields of `uv_stat_t`. */
type Stat = (path: string, useBigints: false, request: undefined, throwsIfMissing: false) => Float64Array | undefined;

const INODE = 7;
const SIZE = 8;
const CHANGED_SECONDS = 12;
const CHANGED_NANOSECONDS = 13;

const { binding } = process as unknown as { binding: (name: 'fs') => { stat: Stat } };
// Under --pending-deprecation it is wrapped in a function of another name, which prints a warning.
const isUsable = process.version.startsWith('v20.') && binding.name === 'binding';

let stat: Stat | undefined;

/**
 * True only if a file still has this stamp. False may also mean that `statSync` has to tell. In Node 20 that spends
 * most of its time on making four dates, so the call beneath it is used. Later versions make them on demand.
 */
export function surelyHasStamp(path: string, stamp: string): boolean {
  if (!isUsable) return false;
  try {
    stat ??= binding('fs').stat;
    const fields = stat(path, false, undefined, false);
    if (!fields) return false;
    const mtimeMs = (fields[CHANGED_SECONDS] as number) * 1000 + (fields[CHANGED_NANOSECONDS] as number) / 1e6;
    return stamp === stampOf({ ino: fields[INODE] as number, size: fields[SIZE] as number, mtimeMs });
  } catch {
    return false;
  }
}
