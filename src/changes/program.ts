import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, readlinkSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { installText } from '../messages/setup/install.ts';
import { UserError } from '../system/errors.ts';
import { canonical, lineage, listIfPresent, lstatIfPresent, writeAtomically } from '../system/files.ts';
import { dataHome, dataPath, launcherPath, makeDataHome, programPath } from '../system/places.ts';
import { findProgram } from '../system/processes.ts';
import { shellQuote } from '../system/text.ts';
import { placeFile } from './file-changes.ts';

const SCRIPTS = ['bin/worklog', 'git-hooks/ring', 'hooks/gate'];
/** Another command may be about to rename it, and the copy would then fail. */
const CACHE_BEING_WRITTEN = /\.cache\.\d+\.tmp$/;

export interface Build {
  id: string;
  revision?: string;
  source?: string;
}

export function buildInfo(): Build {
  return JSON.parse(readFileSync(programPath('dist/build.json'), 'utf8'));
}

/** A file of the installed program. The path stays the same through updates. */
export function installedPath(...parts: string[]): string {
  return dataPath('app', ...parts);
}

export function isInstalled(): boolean {
  return existsSync(installedPath('bin/worklog'));
}

/**
 * Copies the running program into the data folder, so that the checkout or package it came from can go. The switch to
 * it is one rename, made only after it has been seen to start. Returns where a foreign launcher was put, if any.
 */
export function installProgram(): string | undefined {
  makeDataHome();
  const version = dataPath('versions', buildInfo().id);
  if (!existsSync(join(version, 'dist/worklog.cjs'))) stage(version);
  for (const script of SCRIPTS)
    writeAtomically(join(version, script), filledScript(script, { DATA_HOME: dataHome(), NODE: stableNode() }), {
      mode: 0o755,
    });
  activate(version);
  return placeFile(launcherPath(), readFileSync(join(version, 'bin/worklog'), 'utf8'), 0o755);
}

/** One of the sh files, with its `name=@PLACEHOLDER@` lines filled in. */
export function filledScript(script: string, values: Record<string, string>): string {
  const template = existsSync(programPath(`${script}.in`)) ? `${script}.in` : script;
  return readFileSync(programPath(template), 'utf8').replace(
    /=@(\w+)@$/gm,
    (_, name) => `=${shellQuote(values[name] ?? '')}`,
  );
}

export function removeProgram(): void {
  for (const name of [
    'app',
    'versions',
    'git-template',
    'new-clone',
    'hooks-in-config',
    'enabled',
    'claude-folder',
    'notices.json',
    'sessions',
  ]) {
    rmSync(dataPath(name), { recursive: true, force: true });
  }
}

function stage(version: string): void {
  const staging = `${version}.${process.pid}.tmp`;
  try {
    for (const name of ['package.json', 'bin', 'commands', 'dist', 'git-hooks', 'hooks']) {
      cpSync(programPath(name), join(staging, name), {
        recursive: true,
        filter: (path) => path !== programPath('dist/types') && !CACHE_BEING_WRITTEN.test(path),
      });
    }
    for (const script of SCRIPTS) {
      if (!existsSync(programPath(`${script}.in`))) cpSync(programPath(script), join(staging, `${script}.in`));
    }
    copySqlite(join(staging, 'node_modules'));
    const test = spawnSync(process.execPath, [join(staging, 'dist/worklog.cjs'), 'self-test'], { encoding: 'utf8' });
    if (test.status !== 0) throw new UserError(installText.brokenBuild(test.stderr.trim()));
    rmSync(version, { recursive: true, force: true });
    renameSync(staging, version);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** The one package outside the bundle, with this platform's binaries only. */
function copySqlite(modules: string): void {
  const folderOf = (name: string, from: string): string =>
    lineage(createRequire(from).resolve(name)).find((folder) => existsSync(join(folder, 'package.json'))) as string;
  const sqlite = folderOf('@photostructure/sqlite', programPath('package.json'));
  const parts = [
    'package.json',
    'LICENSE',
    'dist/index.cjs',
    `prebuilds/${process.platform}-${process.arch}`,
    'build/Release',
  ];
  for (const part of parts.filter((each) => existsSync(join(sqlite, each)))) {
    cpSync(join(sqlite, part), join(modules, '@photostructure/sqlite', part), { recursive: true });
  }
  cpSync(folderOf('node-gyp-build', join(sqlite, 'package.json')), join(modules, 'node-gyp-build'), {
    recursive: true,
  });
}

function activate(version: string): void {
  const previous = lstatIfPresent(installedPath())?.isSymbolicLink()
    ? basename(readlinkSync(installedPath()))
    : undefined;
  if (previous === basename(version)) return;
  const link = dataPath(`app.${process.pid}.tmp`);
  symlinkSync(join('versions', basename(version)), link);
  renameSync(link, installedPath());
  // A writer of the previous version may still be running, and loads its parts as it needs them.
  for (const name of listIfPresent(dirname(version)).filter(
    (each) => each !== previous && each !== basename(version),
  )) {
    rmSync(dataPath('versions', name), { recursive: true, force: true });
  }
}

/** The name on PATH outlives an upgrade of Node, where the versioned folder that it leads to does not. */
function stableNode(): string {
  const onPath = findProgram('node');
  const isLasting = onPath && canonical(onPath) === canonical(process.execPath) && !/multishells|^\/tmp\//.test(onPath);
  return isLasting ? onPath : process.execPath;
}
