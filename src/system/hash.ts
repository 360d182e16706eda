import { hash } from 'node:crypto';

export function sha256(data: string | Buffer): string {
  return hash('sha256', data);
}

export function shortHash(data: string | Buffer): string {
  return sha256(data).slice(0, 16);
}
