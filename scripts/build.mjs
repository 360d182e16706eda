// Bundles the program into dist/. Only the SQLite binding stays outside the bundle.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');
process.chdir(root);
rmSync('dist', { recursive: true, force: true });

const shared = { bundle: true, absWorkingDir: root, logLevel: 'warning', minifyWhitespace: true, minifySyntax: true };
const forNode = { ...shared, platform: 'node', target: 'node20.17', mainFields: ['module', 'main'] };

await Promise.all([
  build({
    ...forNode,
    entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts', 'read-worker': 'src/transcripts/read-worker.ts' },
    outdir: 'dist',
    format: 'esm',
    splitting: true,
    banner: { js: "import{createRequire as __require_}from'node:module';const require=__require_(import.meta.url);" },
    alias: { '@secretlint/profiler': './scripts/no-profiler.mjs' },
  }),
  // CommonJS, because starting the ES module loader alone would use up the status line's time budget.
  build({
    ...forNode,
    entryPoints: ['src/cli/start.ts'],
    outfile: 'dist/worklog.cjs',
    format: 'cjs',
    plugins: [
      {
        name: 'split',
        setup: ({ onResolve }) => onResolve({ filter: /\/main\.ts$/ }, () => ({ path: './cli.js', external: true })),
      },
    ],
    define: { 'import.meta.dirname': '__dirname' },
    banner: { js: '#!/usr/bin/env node' },
  }),
  build({ ...shared, entryPoints: { page: 'src/dashboard/page/main.tsx' }, outdir: 'dist', minify: true }),
]);
chmodSync('dist/worklog.cjs', 0o755);
writeFileSync('dist/build.json', JSON.stringify({ id: contentId(), ...origin() }));

/** Names the installed copy, so that installing the same build twice changes nothing. */
function contentId() {
  const hash = createHash('sha256');
  for (const folder of ['bin', 'commands', 'dist', 'git-hooks', 'hooks']) {
    for (const name of readdirSync(folder, { recursive: true }).sort()) {
      if (statSync(join(folder, name)).isFile()) hash.update(readFileSync(join(folder, name)));
    }
  }
  return hash.digest('hex').slice(0, 12);
}

/** The commit and, when npm builds from a git URL, that URL: `worklog update` needs both. */
function origin() {
  const [url, revision] = (process.env._PACOTE_NO_PREPARE_?.split('\n').at(-1) ?? '').split('#');
  if (url && revision) return { source: url, revision };
  if (!existsSync('.git')) return {};
  try {
    return { revision: execFileSync('git', ['rev-parse', 'HEAD'], { encoding: 'utf8', stdio: 'pipe' }).trim() };
  } catch {
    return {};
  }
}
