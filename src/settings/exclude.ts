import picomatch from 'picomatch';
import { canonical, lineage } from '../system/files.ts';
import { expandHome } from '../system/places.ts';

/** Whether a `WORKLOG_EXCLUDE` glob matches this folder or one above it. A relative glob matches anywhere. */
export function isExcluded(folder: string, globs: string[]): boolean {
  return globs.some((glob) => {
    const pattern = expandHome(glob).replace(/(?<=.)\/+$/, '');
    const { base, glob: rest } = picomatch.scan(pattern);
    const forms = pattern.startsWith('/') ? [pattern, canonical(base) + (rest && `/${rest}`)] : [`**/${pattern}`];
    // Parentheses group in a glob, but more often they are part of a folder's name.
    const matches = picomatch([...forms, ...forms.map((form) => form.replace(/[()]/g, '[$&]'))], { dot: true });
    return lineage(folder).some((path) => matches(path));
  });
}

/** A linked work tree is also excluded through its main one. */
export function isExcludedTree({ path, repo }: { path: string; repo: string }, globs: string[]): boolean {
  return isExcluded(path, globs) || isExcluded(repo, globs);
}
