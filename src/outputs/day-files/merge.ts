import { endOfText, fingerprint, parseDayFile, type Section } from '../../markdown/sections.ts';
import { DayFile } from './day-file.ts';

/**
 * Merges two versions of a day file entry by entry. Where both sides changed one entry, both texts are kept.
 * Undefined when both changed the text above the first entry, which a person has to settle.
 */
export function mergeDayFiles(base: string, ours: string, theirs: string): string | undefined {
  const [baseOpening, ourOpening, theirOpening] = [base, ours, theirs].map(openingOf);
  if (theirOpening !== baseOpening && theirOpening !== ourOpening) {
    return ourOpening === baseOpening ? mergeSections(base, theirs, ours) : undefined;
  }
  return mergeSections(base, ours, theirs);
}

function mergeSections(base: string, ours: string, theirs: string): string {
  if (!ours.trim()) return theirs;
  const merged = new DayFile(ours, '', '');
  const [before, other] = [parseDayFile(base).sections, parseDayFile(theirs).sections];
  for (const section of other) {
    if (merged.sections.some((each) => same(each, section)) || before.some((each) => same(each, section))) continue;
    const mine = section.id ? merged.sections.find(({ id }) => id === section.id) : undefined;
    if (mine && before.some((each) => same(each, mine))) merged.replace(mine, section.markdown);
    else merged.insert([section]);
  }
  for (const gone of before.filter((section) => !other.some((each) => same(each, section)))) {
    const untouched = merged.sections.find((each) => same(each, gone));
    if (untouched) merged.remove(untouched);
  }
  return merged.toString();
}

function same(one: Section, other: Section): boolean {
  return fingerprint(one.markdown) === fingerprint(other.markdown);
}

/** What a person wrote above the first entry. The header alone is nothing: clones name their folders differently. */
function openingOf(text: string): string {
  const { lines, sections, strayLine } = parseDayFile(text);
  if (strayLine === undefined) return '';
  return fingerprint(lines.slice(strayLine - 1, endOfText(lines, sections[0]?.start ?? lines.length)).join('\n'));
}
