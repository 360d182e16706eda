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
