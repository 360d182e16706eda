// npm runs this after `npm ci`, before `npm pack`, and twice for an install from a git URL.
import { execFileSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const COMPILER = 'node_modules/typescript/bin/tsc';

if (!undoLinkToClone()) {
  if (!existsSync('node_modules/esbuild')) installPackages();
  await import('./build.mjs');
  const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  if (existsSync(COMPILER)) execFileSync(process.execPath, [COMPILER, '-p', '.', ...flags], { stdio: 'inherit' });
}

/** For `npm install -g <git URL>`, npm passes -g on to the install in its temporary clone, which so gets no packages. */
function installPackages() {
  const flags = [
    '--global=false',
    '--location=project',
    `--prefix=${process.cwd()}`,
    '--omit=dev',
    '--include=prod',
    '--ignore-scripts',
  ];
  execFileSync('npm', ['ci', ...flags], { stdio: 'inherit' });
}

/**
 * That same install puts a link to the clone where the package is about to be unpacked, and then deletes the clone.
 * On the second run the link gives way to a folder again. `bundleDependencies` in package.json belongs to this: it
 * makes npm finish with our package before it unpacks the dependencies into that folder.
 */
function undoLinkToClone() {
  const place = join(process.env.npm_config_global_prefix ?? '/', 'lib/node_modules/worklog');
  const isSecondRun = /git-clone\w+$/.test(process.cwd()) && !process.env._PACOTE_NO_PREPARE_;
  if (!isSecondRun || !existsSync(place) || !lstatSync(place).isSymbolicLink() || realpathSync(place) !== process.cwd())
    return false;
  unlinkSync(place);
  mkdirSync(place);
  return true;
}
