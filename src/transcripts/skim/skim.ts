import { type Fields, type Picked, record } from './fields.ts';
import { Scanner } from './scanner.ts';
import { cellsOf, viewClass } from './views.ts';

export interface Skimmer<Line> {
  /**
   * Gives `take` the fields of each of these lines, and where it starts and ends. They are a view, which lasts only during
   * the call. A line that is broken or unusual has none. False, with nothing taken, if the lines are longer than `buffer`.
   */
  skim: (lines: Buffer, take: (line: Line | undefined, start: number, end: number) => void) => boolean;
  /** Lines that are not in it yet are copied there. */
  buffer: Buffer;
}

/**
 * A quick way to what `pick` finds in lines of JSON. Undefined where WebAssembly cannot run. Fields of the same name,
 * in whatever record, must be of the same kind.
 */
export function skimmer<F extends Fields>(fields: F): Skimmer<Picked<F>> | undefined {
  let scanner: Scanner;
  try {
    scanner = new Scanner();
  } catch {
    return undefined;
  }
  const cells = cellsOf(fields);
  const line = scanner.addField(0, record('line', fields), 0, cells);
  const View = viewClass(scanner, cells);
  return {
    buffer: scanner.input,
    skim: (lines, take) => {
      if (lines.length > scanner.input.length) return false;
      scanner.scan(line, lines, (address, start, end) =>
        take(address === 0 ? undefined : (new View(address) as Picked<F>), start, end),
      );
      return true;
    },
  };
}
