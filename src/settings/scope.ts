import { homedir } from 'node:os';
import { relative } from 'node:path';
import { settingsText } from '../messages/settings.ts';
import { UserError } from '../system/errors.ts';
import { canonical, isWithin, readIfPresent, writeAtomically } from '../system/files.ts';
import { isObject, parseJson } from '../system/json.ts';
import { dataPath } from '../system/places.ts';

/** One `worklog enable`, `worklog disable` or local install. The rule for the nearest folder wins. */
interface Rule {
  path: string;
  enabled: boolean;
  since: number;
}

/** Which repositories are logged, and since when. */
export interface Scope {
  /** When the global install was made. Missing without one. */
  globalSince?: number;
  /** The `CLAUDE_CONFIG_DIR` of the install, for commits from programs that lack the shell's environment. */
  claudeConfigDir?: string;
  rules: Rule[];
}

export function readScope(): Scope {
  const path = dataPath('scope.json');
  const scope = parseJson(readIfPresent(path)?.toString() ?? '{}');
  if (!isObject(scope)) throw new UserError(settingsText.damagedScope(path));
  return { rules: [], ...scope };
}

export function writeScope(scope: Scope): void {
  writeAtomically(dataPath('scope.json'), `${JSON.stringify(scope, null, 2)}\n`);
}

/** Since when commits are logged in the repository with this main work tree. Undefined while they are not. */
export function loggedSince(repo: string, scope: Scope = readScope()): number | undefined {
  const rule = ruleFor(repo, scope);
  if (rule && !rule.enabled) return undefined;
  if (rule && !isPrivatePlace(repo, rule.path)) return rule.since;
  return isPrivatePlace(repo, '/') ? undefined : scope.globalSince;
}

/** Whether the user has run `worklog disable` for this folder or one above it. */
export function isDisabled(folder: string): boolean {
  return ruleFor(folder, readScope())?.enabled === false;
}

/** Whether the user has enabled this very repository. One cloned into an enabled folder later is not trusted. */
export function isTrusted(repo: string, scope: Scope = readScope()): boolean {
  return scope.rules.some((rule) => rule.path === repo && rule.enabled);
}

export function setEnabled(path: string, enabled: boolean): void {
  const scope = readScope();
  const since = (enabled ? loggedSince(path, scope) : undefined) ?? Date.now();
  // A repository below that was disabled until now must not have its disabled time caught up.
  const below = scope.rules.filter((rule) => enabled && rule.path !== path && isWithin(rule.path, path));
  const kept = below.map((rule) => (rule.enabled ? rule : { ...rule, enabled, since: Date.now() }));
  const others = scope.rules.filter((rule) => !isWithin(rule.path, path));
  writeScope({ ...scope, rules: [...others, ...kept, { path, enabled, since }] });
}

function ruleFor(repo: string, scope: Scope): Rule | undefined {
  return scope.rules.filter((rule) => isWithin(repo, rule.path)).sort((a, b) => b.path.length - a.path.length)[0];
}

/** Whether the way down from `named` enters `node_modules` or a hidden folder of the home directory. */
function isPrivatePlace(repo: string, named: string): boolean {
  const home = canonical(homedir());
  const hidden = isWithin(home, named) && repo.startsWith(`${home}/.`);
  return hidden || relative(named, repo).split('/').includes('node_modules');
}
