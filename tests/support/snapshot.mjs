import { lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';

/** Every file and folder below a home with its content, apart from those whose path matches `except`. */
export function filesOf(home, except = /^\.local($|\/share)/) {
  const describe = (path) => {
    const stats = lstatSync(path);
    return stats.isSymbolicLink()
      ? `→ ${readlinkSync(path)}`
      : stats.isFile()
        ? `${stats.mode} ${readFileSync(path, 'latin1')}`
        : 'folder';
  };
  const names = readdirSync(home.path, { recursive: true }).filter((name) => !except.test(name));
  return Object.fromEntries(names.sort().map((name) => [name, describe(join(home.path, name))]));
}
