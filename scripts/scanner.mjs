// Compiles the JSON scanner. The result is kept in git, so that an install needs no compiler. With --check, compares.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';

const folder = join(import.meta.dirname, '../src/transcripts/skim');
const target = join(folder, 'scanner.json');
// 74 pages of 64 kB hold the tables and the areas in layout.ts.
const flags = '-O3 --runtime stub --enable simd --initialMemory 74 --maximumMemory 74 --use abort='.split(' ');

let wasm;
const { error } = await asc.main(['assembly/scan.ts', '--baseDir', folder, '--outFile', 'scan.wasm', ...flags], {
  stderr: process.stderr,
  writeFile: (_, bytes) => {
    wasm = Buffer.from(bytes).toString('base64');
  },
});
if (error) throw error;

const json = `${JSON.stringify({ source: 'assembly/scan.ts', wasm }, null, 2)}\n`;
if (!process.argv.includes('--check')) writeFileSync(target, json);
else if (readFileSync(target, 'utf8') !== json) throw new Error(`${target} is out of date. Run: npm run scanner`);
