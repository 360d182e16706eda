import { readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { NEWLINE } from './lines.ts';

const END_BYTES = 512;

/** Both ends, side by side. One file is read at a time. */
const ends = Buffer.alloc(2 * END_BYTES);

/** A checksum of the bytes at the start of a file and just before `offset`. When they change, the file was replaced. */
export function fingerprint(fd: number, offset: number): number {
  const size = Math.min(END_BYTES, offset);
  const bytes = ends.subarray(0, 2 * size).fill(0);
  readSync(fd, bytes, 0, size, 0);
  readSync(fd, bytes, size, size, offset - size);
  return crc32(bytes);
}

/** Keeps the ends of what is being read, so that its fingerprint usually needs no further reads. */
export class FileEnds {
  private hasStart = false;
  private keptUntil = -1;

  /** Takes lines without the last one's newline. */
  note(lines: Buffer, offset: number): void {
    if (lines.length < END_BYTES) return;
    if (offset === 0) lines.copy(ends, 0, 0, END_BYTES);
    this.hasStart ||= offset === 0;
    lines.copy(ends, END_BYTES, lines.length + 1 - END_BYTES);
    ends[2 * END_BYTES - 1] = NEWLINE;
    this.keptUntil = offset + lines.length + 1;
  }

  fingerprint(fd: number, offset: number): number {
    return this.hasStart && offset === this.keptUntil ? crc32(ends) : fingerprint(fd, offset);
  }
}
