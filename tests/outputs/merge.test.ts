import { expect, test } from 'vitest';
import { DayFile } from '../../src/outputs/day-files/day-file.ts';
import { mergeDayFiles } from '../../src/outputs/day-files/merge.ts';

const entry = (clock, text = 'Work') => `## ${clock}\n<!-- worklog:e${clock.replace(':', '')} -->\n\n- ${text}`;
const file = (...entries) => `${['# Worklog: shop — 2026-06-01', ...entries].join('\n\n---\n\n')}\n`;
const [nine, ten, eleven] = ['09:00', '10:00', '11:00'].map((clock) => entry(clock));

test("two sides' new entries are merged in the order of time, also with no common version", () => {
  expect(mergeDayFiles(file(nine), file(nine, eleven), file(nine, ten))).toBe(file(nine, ten, eleven));
  expect(mergeDayFiles('', file(ten), file(nine, eleven))).toBe(file(nine, ten, eleven));
});

test("one side's edit or removal is taken, and when both edited an entry both texts stay", () => {
  const [ours, theirs] = [entry('09:00', 'Ours'), entry('09:00', 'Theirs')];
  expect(mergeDayFiles(file(nine, ten), file(nine, ten, eleven), file(theirs))).toBe(file(theirs, eleven));
  expect(mergeDayFiles(file(nine), file(ours), file(theirs))).toBe(file(ours, theirs));
});

test('a note above the first entry is kept, and two different ones are left to a person', () => {
  expect(mergeDayFiles(file(nine), file(nine, ten), file('A note', nine))).toBe(file('A note', nine, ten));
  expect(mergeDayFiles(file(nine), file('One', nine), file('Other', nine))).toBeUndefined();
});

test('sections that are added together each go after the others of their minute', () => {
  const [eight, again, noon] = [entry('08:00'), entry('10:00', 'Again'), entry('12:00')];
  const day = new DayFile(file(ten), 'shop', '2026-06-01');
  day.insert([noon, again, nine, eleven, eight].map((markdown) => ({ markdown, clock: markdown.slice(3, 8) })));
  expect(day.toString()).toBe(file(eight, nine, ten, again, eleven, noon));
});
