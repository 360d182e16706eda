import fc from 'fast-check';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { bodyText, codeSpan, inlineText } from '../../src/markdown/escape.ts';
import { parseDayFile } from '../../src/markdown/sections.ts';
import { DayFile } from '../../src/outputs/day-files/day-file.ts';

const PIECES = [
  ...[
    '\n',
    '\r',
    '\n\n',
    ' ',
    '  ',
    '\t',
    '\u2028',
    'word',
    '## 12:00',
    '---',
    '===',
    '```',
    '~~~',
    '`',
    '\\',
    '- ',
    '> ',
    '#',
  ],
  ...['<!-- worklog:forged -->', '<!--', '<script>', '<img src=x onerror=go()>', '<', '>', '\x1b[2J'],
  ...['![i](https://example.com/i.png)', '[a](javascript:go())', '[', '](', ')', 'www.a.b'],
];
const hostile = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(''));

test.each([
  ['a bullet', (text) => `- ${inlineText(text)}`],
  ['a file name', (text) => `- ${codeSpan(`a${text}`)}`],
  ['a body', bodyText],
])('any text as %s forges no entry, hides none, and renders no HTML', (_, write) => {
  const property = fc.property(hostile, (text) => {
    const file = new DayFile('', 'shop', '2026-06-01');
    const section = `## 09:00\n<!-- worklog:first -->\n\n${write(text)}`;
    file.insert([{ markdown: section, clock: '09:00' }]);
    file.insert([{ markdown: '## 10:00\n\n- An older entry, which has no id', clock: '10:00' }]);

    const { sections } = parseDayFile(file.toString());
    expect(sections.map(({ clock, id }) => [clock, id])).toEqual([
      ['09:00', 'first'],
      ['10:00', undefined],
    ]);
    expect(marked.parse(write(text))).not.toMatch(/<(script|img|!--)|href="javascript/);
    expect(section).not.toContain('\x1b');
  });
  fc.assert(property, { seed: 4, numRuns: 1500 });
});

test.each([
  ['Returns Promise<string>', 'Returns `Promise<string>`'],
  ['**Bold**, `a<b>` and [docs](https://example.com)', '**Bold**, `a<b>` and [docs](https://example.com)'],
  ['GET https://example.com/<id> now', '`GET https://example.com/<id> now`'],
  ['a < b, $1 and __init__.py', 'a < b, $1 and __init__.py'],
])('everyday text such as "%s" stays readable', (text, written) => {
  expect(inlineText(text)).toBe(written);
});

test.each(['C:\\dir\\_x\\.git', 'Match \\d+\\.\\d+', '2024. was a year'])('%s is shown as it was typed', (text) => {
  expect(marked(`- ${inlineText(text)}`)).toBe(`<ul>\n<li>${text}</li>\n</ul>\n`);
});
