// npm runs this after `npm ci`, before `npm pack`, and for an install from a git URL.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

await import('./build.mjs');

const compiler = 'node_modules/typescript/bin/tsc';
if (existsSync(compiler)) {
  const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  execFileSync(process.execPath, [compiler, '-p', '.', ...flags], { stdio: 'inherit' });
}
