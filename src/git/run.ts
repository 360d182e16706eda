import { execFile, spawnSync } from 'node:child_process';
import { commonText } from '../messages/common.ts';
import { errorCode, UserError } from '../system/errors.ts';
import { statIfPresent } from '../system/files.ts';
import type { Environment } from '../system/places.ts';

// Every git call of Worklog's comes through this file.

interface GitOptions {
  input?: string;
  /** Stop after this many bytes of output and return what came. */
  limit?: number;
}

const LONGEST_OUTPUT = 128 * 1024 * 1024;

// What git sets for a hook, and so for everything that a hook starts. It would point us at the wrong repository,
// or change what git prints.
const HOOK_VARIABLES =
  /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|NAMESPACE|OBJECT_DIRECTORY|ALTERNATE_\w+|QUARANTINE_PATH|REFLOG_ACTION|EDITOR|CONFIG_PARAMETERS|DIFF_OPTS|(AUTHOR|COMMITTER)_\w+|\w+_PATHSPECS|TRACE\w*)$/;

export function dropHookVariables(env: Environment): void {
  for (const name of Object.keys(env)) if (HOOK_VARIABLES.test(name)) delete env[name];
}

/** Runs git and returns its output. */
export function git(cwd: string, args: string[], { input, limit }: GitOptions = {}): string {
  const options = { cwd, env: gitEnvironment(), input, maxBuffer: limit ?? LONGEST_OUTPUT };
  const result = spawnSync('git', withSettings(args), { ...options, encoding: 'utf8' });
  const code = errorCode(result.error);
  if (result.status === 0 || (limit && code === 'ENOBUFS')) return result.stdout;
  if (code === 'ENOENT') throw new UserError(statIfPresent(cwd) ? commonText.noGit() : commonText.folderGone(cwd));
  throw new UserError(commonText.gitFailed(args[0] ?? '', cwd, result.stderr?.trim() || (result.error?.message ?? '')));
}

/** Runs git beside other work, which has to let the event loop turn. Undefined if git fails. */
export function gitMeanwhile(cwd: string, args: string[], { input, limit }: GitOptions): Promise<string | undefined> {
  return new Promise((resolve) => {
    const options = { cwd, env: gitEnvironment(), maxBuffer: limit ?? LONGEST_OUTPUT };
    const child = execFile('git', withSettings(args), options, (error, output) => {
      const reachedLimit = limit && errorCode(error) === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER';
      resolve(!error || reachedLimit ? output : undefined);
    });
    child.stdin?.on('error', () => {}).end(input);
  });
}

/** The output without its last newline, or undefined when git says no. */
export function askGit(cwd: string, args: string[]): string | undefined {
  try {
    return git(cwd, args).replace(/\n$/, '');
  } catch {
    return undefined;
  }
}

/** The fields of `-z` output. */
export function fields(output: string | undefined): string[] {
  return output?.split('\0').filter(Boolean) ?? [];
}

function gitEnvironment(): Environment {
  // Without optional locks, `git status` never takes index.lock from under the user's next command.
  const env: Environment = {
    ...process.env,
    GIT_OPTIONAL_LOCKS: '0',
    GIT_TERMINAL_PROMPT: '0',
    GIT_NO_LAZY_FETCH: '1',
  };
  dropHookVariables(env);
  return env;
}

function withSettings(args: string[]): string[] {
  const settings = ['core.quotePath=false', 'core.bigFileThreshold=1m', 'log.showSignature=false', 'color.ui=false'];
  // A sandboxed command can make a repository, and name any program as its monitor.
  return [...settings, 'core.fsmonitor=false'].flatMap((setting) => ['-c', setting]).concat(args);
}
