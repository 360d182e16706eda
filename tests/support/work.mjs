import { join } from 'node:path';

/** A session edits a file in `count` responses, and the user commits it in a terminal. Returns the hash. */
export function workAndCommit(repo, message, count = 1, files = { [`${message}.txt`]: `${message}\n` }) {
  work(repo, Object.keys(files), count);
  return repo.commit(message, files);
}

export function work(repo, files, count = 1) {
  const session = repo.home.session(repo.path).prompt('Do some work');
  for (let index = 0; index < count; index++) session.respond({ edits: files.map((file) => join(repo.path, file)) });
  return session;
}

/** Rebases interactively, with a `sed` script standing in for the user's editor. */
export function rebaseWith(repo, script, base) {
  return repo.git(['rebase', '-q', '-i', base], { GIT_SEQUENCE_EDITOR: `sed -i.bak -e '${script}'` });
}

/** The same as `workAndCommit`, at a time in the past. The responses are a minute apart, up to that time. */
export function workAndCommitAt(repo, time, message, { count = 1, file = `${message}.txt`, env, ...response } = {}) {
  const session = repo.home.session(repo.path, { at: new Date(time).getTime() - count * 60_000 }).prompt('Do it');
  for (let index = 0; index < count; index++)
    session.respond({ edits: [join(repo.path, file)], after: 60, ...response });
  const date = new Date(time).toISOString();
  return repo.commit(message, { [file]: `${message}\n` }, { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, ...env });
}
