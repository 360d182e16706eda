// The large areas of memory, which cost nothing until they are used.

export const MOST_INPUT: usize = 2 * 1024 * 1024;
/** Room for what is read past the end of an area. */
const MARGIN: usize = 64;

/** Where the lines to scan are put. */
export const INPUT: usize = (__heap_base + MARGIN) & ~15;

/** The wanted strings of the lines, as a JSON array. Each is a copy of a part of the input. */
export const TEXTS: usize = INPUT + MOST_INPUT + MARGIN;

export const RECORDS: usize = TEXTS + MOST_INPUT + MARGIN;
export const RECORDS_END: usize = RECORDS + 512 * 1024;
