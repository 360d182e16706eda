// Bundles the program into dist/. Only the SQLite binding stays outside the bundle.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, transform } from 'esbuild';
import { onFirstUse } from './on-first-use.mjs';

const root = join(import.meta.dirname, '..');
process.chdir(root);
rmSync('dist', { recursive: true, force: true });

// Large libraries get files of their own, which only the commands that need them load.
const LIBRARIES = {
  mcp: ['@modelcontextprotocol/sdk/server/mcp.js', '@modelcontextprotocol/sdk/server/stdio.js', 'zod'],
  notion: ['@notionhq/client'],
  marked: ['marked'],
  secretlint: ['@secretlint/core', '@secretlint/secretlint-rule-preset-recommend'],
  prompts: ['@inquirer/prompts'],
  iconv: ['iconv-lite'],
  undici: ['undici'],
  execa: ['execa'],
  'simple-git': ['simple-git'],
};

const shared = { bundle: true, absWorkingDir: root, logLevel: 'warning', minifyWhitespace: true, minifySyntax: true };
const forNode = {
  ...shared,
  platform: 'node',
  target: 'node20.17',
  mainFields: ['module', 'main'],
  alias: { '@secretlint/profiler': './scripts/no-profiler.mjs' },
  // The libraries' files are CommonJS, whose exports only `require` sees by name.
  supported: { 'dynamic-import': false },
};
// CommonJS, because Node's ES module loader takes longer to start than most commands take to run.
const commonJs = {
  ...forNode,
  format: 'cjs',
  define: { 'import.meta.dirname': '__dirname', 'import.meta.url': '__filename' },
};
const librariesApart = {
  name: 'libraries-apart',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^[^.]/ }, ({ path }) => {
      const name = Object.keys(LIBRARIES).find((each) => LIBRARIES[each].includes(path));
      return name && { path: `./lib-${name}.cjs`, external: true };
    }),
};

// The whole command line, but the code of no other command.
const onlyReport = {
  name: 'only-report',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\./ }, ({ kind, path, importer }) => {
      const loadsCommand = kind === 'dynamic-import' && /src\/cli\/(commands\/|main\.ts)/.test(importer);
      return loadsCommand && !path.endsWith('/report.ts') ? { path, external: true } : undefined;
    }),
};

await Promise.all([
  build({
    ...commonJs,
    entryPoints: ['src/cli/start.ts'],
    outfile: 'dist/worklog.cjs',
    banner: { js: '#!/usr/bin/env node' },
    plugins: [librariesApart],
  }),
  build({
    ...commonJs,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/cli.cjs',
    plugins: [onFirstUse, librariesApart],
  }),
  build({
    ...commonJs,
    entryPoints: ['src/cli/start-statusline.ts'],
    outfile: 'dist/statusline.cjs',
    plugins: [librariesApart],
  }),
  build({
    ...commonJs,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/report.cjs',
    plugins: [onlyReport, onFirstUse, librariesApart],
  }),
  build({ ...commonJs, entryPoints: ['src/transcripts/threads/read-worker.ts'], outfile: 'dist/read-worker.cjs' }),
  ...Object.entries(LIBRARIES).map(([name, packages]) => {
    const contents = `module.exports = { ${packages.map((each) => `...require('${each}')`)} };`;
    return build({ ...commonJs, stdin: { contents, resolveDir: root }, outfile: `dist/lib-${name}.cjs` });
  }),
  build({
    ...forNode,
    entryPoints: ['src/index.ts'],
    outfile: 'dist/index.js',
    format: 'esm',
    plugins: [onFirstUse, librariesApart],
    banner: { js: "import{createRequire as __require_}from'node:module';const require=__require_(import.meta.url);" },
  }),
  build({ ...shared, entryPoints: { page: 'src/dashboard/page/main.tsx' }, outdir: 'dist', minify: true }),
]);
for (const bundle of ['dist/cli.cjs', 'dist/report.cjs', 'dist/statusline.cjs']) await prepareForLoading(bundle);
chmodSync('dist/worklog.cjs', 0o755);
writeFileSync('dist/build.json', JSON.stringify({ id: contentId(), ...origin() }));

/** Makes a bundle what src/cli/load.ts reads quickest: one function, short, and in plain ASCII. */
async function prepareForLoading(path) {
  // Outside a build only local names are shortened, so a stack trace still names the functions.
  const { code } = await transform(readFileSync(path, 'utf8'), { minify: true, target: forNode.target });
  // esbuild leaves regular expressions as they are written.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(path, `(function(require,__filename,__dirname){${code.replace(/[\u0080-\uffff]/g, escaped)}\n})`);
}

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
