import { configValue } from './state.ts';

/** The address under which the host of `origin` shows commits, without any credentials. Undefined for a local remote. */
export function commitPageBase(repo: string): string | undefined {
  const remote = configValue(repo, 'remote.origin.url') ?? '';
  const [, host, path] =
    /^(?:https?|ssh|git):\/\/(?:[^/]*@)?([\w.-]+)(?::\d+)?\/([\w./~-]+?)(?:\.git)?\/?$/.exec(remote) ??
    /^[\w.-]+@([\w.-]+):([\w./~-]+?)(?:\.git)?$/.exec(remote) ??
    [];
  return host && `https://${host}/${path}/${host === 'bitbucket.org' ? 'commits' : 'commit'}/`;
}
