import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { DatabaseSyncInstance } from '@photostructure/sqlite';
import { programPath } from './places.ts';

const PACKAGE = '@photostructure/sqlite';

let binding: typeof import('@photostructure/sqlite') | undefined;

/** The binding is loaded here, at its first use, since many commands need no database. */
export function openSqlite(location: string, options: { timeout: number; readOnly?: boolean }): DatabaseSyncInstance {
  binding ??= loadBinding();
  return new binding.DatabaseSync(location, options);
}

function loadBinding(): typeof import('@photostructure/sqlite') {
  // Finding it by name would load Node's resolver for ES modules, which takes as long as the binding itself.
  const file = programPath('node_modules', PACKAGE, 'dist/index.cjs');
  return createRequire(import.meta.url)(existsSync(file) ? file : PACKAGE);
}
