import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { DatabaseSyncInstance } from '@photostructure/sqlite';
// @ts-expect-error It has no types. It picks a package's binary for this machine.
import loadBinary from 'node-gyp-build';
import { programPath } from './places.ts';

const PACKAGE = '@photostructure/sqlite';

let binding: typeof import('@photostructure/sqlite') | undefined;

/** The binding is loaded here, at its first use, since many commands need no database. */
export function openSqlite(location: string, options: { timeout: number; readOnly?: boolean }): DatabaseSyncInstance {
  binding ??= loadBinding();
  return new binding.DatabaseSync(location, options);
}

function loadBinding(): typeof import('@photostructure/sqlite') {
  // The package's JavaScript adds only helpers that are not used here, and takes longer to load than the binary does.
  const folder = programPath('node_modules', PACKAGE);
  return existsSync(folder) ? loadBinary(folder) : createRequire(import.meta.url)(PACKAGE);
}
