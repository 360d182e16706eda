import { closeSync, openSync, readSync } from 'node:fs';
import { isObject, type JsonObject, parseJson } from '../system/json.ts';
import { LongLine } from './long-line.ts';

const CHUNK = 2 * 1024 * 1024;
/** This much stays in the processor's cache while it is looked at. */
const USUAL_READ = 192 * 1024;
export const NEWLINE = 10;

/** Gets each line and where it starts. The bytes are valid only during the call. Returning false stops the read. */
type OnLine = (line: Buffer, offset: number) => boolean | undefined;

interface RunOptions {
  /** How many bytes to read at a time, while the lines are shorter. */
  chunk?: number;
  /** A longer line than fits in it has its long strings cut. */
  into?: Buffer;
}

const spares: Buffer[] = [];

/**
 * Reads lines from byte `from` on and returns the offset after the last one taken. A last line without a newline is
 * taken only if it is whole JSON, since it may still be being written.
 */
export function readLines(fd: number, from: number, onLine: OnLine, chunk?: number): number {
  let stoppedAt: number | undefined;
  const onRun = (lines: Buffer, offset: number): boolean =>
    eachLine(lines, offset, (line, start) => {
      if (onLine(line, start) !== false) return true;
      if (start + line.length < offset + lines.length) stoppedAt = start + line.length + 1;
      return false;
    });
  const end = readRuns(fd, from, onRun, { chunk });
  return stoppedAt ?? end;
}

/** False if `onLine` stopped it. */
export function eachLine(lines: Buffer, offset: number, onLine: OnLine): boolean {
  for (let start = 0; start <= lines.length; ) {
    const newline = lines.indexOf(NEWLINE, start);
    const end = newline < 0 ? lines.length : newline;
    if (onLine(lines.subarray(start, end), offset + start) === false) return false;
    start = end + 1;
  }
  return true;
}

/** Like `readLines`, but `onRun` gets runs of whole lines, without the last one's newline. */
export function readRuns(fd: number, from: number, onRun: OnLine, { chunk = USUAL_READ, into }: RunOptions): number {
  const buffer = into ?? spares.pop() ?? Buffer.allocUnsafeSlow(CHUNK);
  try {
    let position = from;
    for (let size = chunk; ; ) {
      const bytes = buffer.subarray(0, readSync(fd, buffer, 0, size, position));
      const start = bytes.lastIndexOf(NEWLINE) + 1;
      if (start > 0 && onRun(bytes.subarray(0, start - 1), position) === false) return position + start;
      position += start;
      if (bytes.length < size)
        return takeIfWhole(bytes.subarray(start), position, position + bytes.length - start, onRun);
      const isTooLong = start === 0 && size === buffer.length;
      size = start > 0 ? chunk : Math.min(buffer.length, 8 * size);
      if (!isTooLong) continue;
      const { line, end, ended } = readLongLine(fd, position, buffer);
      if (!ended) return takeIfWhole(line, position, end, onRun);
      if (onRun(line, position) === false) return end;
      position = end;
    }
  } finally {
    if (!into) spares.push(buffer);
  }
}

/** A whole file as one line, with its long strings cut. */
export function readDocument(fd: number): Buffer {
  const document = new LongLine();
  const buffer = Buffer.allocUnsafe(256 * 1024);
  for (let position = 0, size = 1; size > 0; position += size) {
    size = readSync(fd, buffer, 0, buffer.length, position);
    document.add(buffer.subarray(0, size));
  }
  return document.bytes();
}

export function parseLine(line: Buffer): JsonObject | undefined {
  const hasMark = line[0] === 0xef && line[1] === 0xbb;
  const value = parseJson(line.toString('utf8', hasMark ? 3 : 0));
  return isObject(value) ? value : undefined;
}

export function withFile<T>(path: string, use: (fd: number) => T): T {
  const fd = openSync(path, 'r');
  try {
    return use(fd);
  } finally {
    closeSync(fd);
  }
}

function takeIfWhole(line: Buffer, start: number, end: number, onLine: OnLine): number {
  if (line.length === 0 || !parseLine(line)) return start;
  onLine(line, start);
  return end;
}

function readLongLine(fd: number, from: number, buffer: Buffer): { line: Buffer; end: number; ended: boolean } {
  const line = new LongLine();
  for (let position = from; ; ) {
    const bytes = buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, position));
    const newline = bytes.indexOf(NEWLINE);
    line.add(newline < 0 ? bytes : bytes.subarray(0, newline));
    if (newline >= 0) return { line: line.bytes(), end: position + newline + 1, ended: true };
    if (bytes.length === 0) return { line: line.bytes(), end: position, ended: false };
    position += bytes.length;
  }
}
