import { existsSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { readIfPresent, writeAtomically } from '../system/files.ts';

/**
 * Runs the bundled program, starting from what V8 compiled the first time that this command succeeded. Node 20 has no
 * such cache of its own, and compiling takes a third of a short command's time.
 */
export function runBundle(path: string, command = ''): void {
  // The build makes the bundle one function in plain ASCII, which is the quickest to read.
  const source = readFileSync(path, 'latin1');
  const cachePath = `${path}.${/^[a-z-]{1,20}$/.exec(command)?.[0]}-${process.arch}-${process.versions.v8}.cache`;
  const cachedData = readIfPresent(cachePath);
  const script = new Script(source, { filename: path, cachedData });
  if (!cachedData || script.cachedDataRejected) keepAtExit(script, path, cachePath);
  script.runInThisContext()(require, path, dirname(path));
}

function keepAtExit(script: Script, path: string, cachePath: string): void {
  // V8 refuses a cache that was made under other flags, and a command that uses the network sets one.
  const { cachedDataVersionTag }: typeof import('node:v8') = require('node:v8');
  const flags = cachedDataVersionTag();
  process.once('exit', (code) => {
    if (code !== 0 || !existsSync(path) || cachedDataVersionTag() !== flags) return;
    try {
      writeAtomically(cachePath, script.createCachedData());
    } catch {
      // It is only a cache, and the folder may not be ours to write to.
    }
  });
}
