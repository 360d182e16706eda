import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { buildProgram } from '../src/cli/program.ts';
import { SETTINGS } from '../src/settings/table.ts';
import { ROOT } from './support/machine.mjs';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const reference = read('docs/reference.md').split('\n');

test('the reference gives each setting as the table defines it', () => {
  const rows = Object.entries(SETTINGS).map(([name, { allowed, fallback, about }]) => {
    const shown = ['object', 'undefined'].includes(typeof fallback) ? '' : `\`${fallback}\``;
    return `| \`${name}\` | ${allowed} | ${shown} | ${about} |`;
  });
  expect(reference.filter((line) => /^\| `[A-Z_]+` /.test(line))).toEqual(rows);
});

test('the reference has every command with its flags', () => {
  const program = buildProgram();
  const help = program.createHelp();
  for (const command of help.visibleCommands(program).filter((each) => each.name() !== 'help')) {
    const row = reference.find((line) => new RegExp(`^\\| \`${command.name()}[ \`]`).test(line)) ?? '';
    const flags = help.visibleOptions(command).map(({ long }) => long);
    const missing = [command.name(), ...flags].filter((word) => !/--(help|json)/.test(word) && !row.includes(word));
    expect(missing, command.name()).toEqual([]);
  }
});

test('every link between the pages leads somewhere', () => {
  const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
  const anchors = (page) =>
    read(page)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  for (const page of pages.filter((name) => name.endsWith('.md'))) {
    for (const [link, file, anchor] of read(page).matchAll(/\]\(([\w./-]+)(?:#([\w-]+))?\)/g)) {
      const target = join(dirname(page), file);
      expect(existsSync(join(ROOT, target)), `${page}: ${link}`).toBe(true);
      if (anchor) expect(anchors(target), `${page}: ${link}`).toContain(anchor);
    }
  }
});
