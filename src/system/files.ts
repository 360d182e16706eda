import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { errorCode, isMissing } from './errors.ts';

export function readIfPresent(path: string): Buffer | undefined {
  return unlessMissing(() => readFileSync(path));
}

export function statIfPresent(path: string): Stats | undefined {
  return unlessMissing(() => statSync(path, { throwIfNoEntry: false }));
}

export function lstatIfPresent(path: string): Stats | undefined {
  return unlessMissing(() => lstatSync(path, { throwIfNoEntry: false }));
}

export function listIfPresent(folder: string): string[] {
  return unlessMissing(() => readdirSync(folder)) ?? [];
}

/** Changes whenever the file is written or replaced. */
export function stampOf(stats: Pick<Stats, 'ino' | 'size' | 'mtimeMs'>): string {
  return `${stats.ino}:${stats.size}:${stats.mtimeMs}`;
}

interface WriteOptions {
  mode?: number;
  /** Where the temporary file goes, if not beside the target. */
  scratch?: string;
  /** Replace a symlink at the path instead of writing through it. */
  replaceLink?: boolean;
}

/** Replaces a file in one step, keeping its mode. Returns false when it already had this content. */
export function writeAtomically(path: string, data: string | Buffer, options: WriteOptions = {}): boolean {
  const target = options.replaceLink ? path : canonical(path);
  const old = lstatIfPresent(target);
  if (old?.isFile() && readFileSync(target).equals(Buffer.from(data))) {
    if (options.mode !== undefined && (old.mode & 0o777) !== options.mode) chmodSync(target, options.mode);
    return false;
  }
  const mode = options.mode ?? (old?.isFile() ? old.mode & 0o777 : undefined);
  mkdirSync(dirname(target), { recursive: true });
  const temporary = join(options.scratch ?? dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  try {
    rmSync(temporary, { force: true });
    writeFileSync(temporary, data, { mode, flag: 'wx', flush: true });
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, target);
    return true;
  } catch (error) {
    if (errorCode(error) !== 'EXDEV') throw error;
    return writeAtomically(path, data, { ...options, scratch: undefined });
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** The path with symlinks resolved, as far as it exists. */
export function canonical(path: string): string {
  const absolute = resolve(path);
  try {
    return realpathSync.native(absolute);
  } catch (error) {
    const parent = dirname(absolute);
    if (parent === absolute) return absolute;
    const dangling = errorCode(error) === 'ENOENT' && lstatIfPresent(absolute)?.isSymbolicLink();
    if (dangling) return canonical(resolve(canonical(parent), readlinkSync(absolute)));
    return join(canonical(parent), basename(absolute));
  }
}

/** Whether `path` is `folder` or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}

/** The path itself, then each folder above it. */
export function lineage(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [path] : [path, ...lineage(parent)];
}

function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}
