import { type Field, type Fields, type Picked, record } from './fields.ts';
import { Scanner } from './scanner.ts';

export interface Skimmer<Line> {
  /**
   * Gives `take` the fields of each of these lines, and where it starts and ends. They are a view, which lasts only during
   * the call. A line that is broken or unusual has none. False, with nothing taken, if the lines are longer than `buffer`.
   */
  skim: (lines: Buffer, take: (line: Line | undefined, start: number, end: number) => void) => boolean;
  /** Lines that are not in it yet are copied there. */
  buffer: Buffer;
}

interface View {
  /** The address of its record. */
  address: number;
}

type ViewClass = new (address: number) => View;

const CELL_BYTES = 8;

/** A quick way to what `pick` finds in lines of JSON. Undefined where WebAssembly cannot run. */
export function skimmer<F extends Fields>(fields: F): Skimmer<Picked<F>> | undefined {
  let scanner: Scanner;
  try {
    scanner = new Scanner();
  } catch {
    return undefined;
  }
  const field = scanner.addField(0, record('line', fields), 0);
  const LineView = viewClass(scanner, field, fields);
  return {
    buffer: scanner.input,
    skim: (lines, take) => {
      if (lines.length > scanner.input.length) return false;
      scanner.scan(field, lines, (address, start, end) =>
        take(address === 0 ? undefined : (new LineView(address) as unknown as Picked<F>), start, end),
      );
      return true;
    },
  };
}

function viewClass(scanner: Scanner, parent: number, fields: Fields): ViewClass {
  class RecordView {
    declare address: number;

    constructor(address: number) {
      this.address = address;
    }
  }
  for (const [index, [name, field]] of Object.entries(fields).entries()) {
    const cell = index + 1;
    const number = scanner.addField(parent, field, cell);
    const InnerView = viewClass(scanner, number, field.inner ?? {});
    Object.defineProperty(RecordView.prototype, name, { get: getterOf(scanner, field, cell * CELL_BYTES, InnerView) });
  }
  return RecordView;
}

/** An address shifted by 2 is an index into `integers`, and shifted by 3 one into `decimals`. */
function getterOf(
  scanner: Scanner,
  { kind }: Field<unknown>,
  offset: number,
  InnerView: ViewClass,
): (this: View) => unknown {
  const { bytes, integers, decimals } = scanner;
  switch (kind) {
    case 'text':
      return function () {
        return scanner.texts[integers[(this.address + offset) >> 2] as number];
      };
    case 'count':
    case 'size':
      return function () {
        return integers[(this.address + offset) >> 2];
      };
    case 'flag':
      return function () {
        return integers[(this.address + offset) >> 2] === 1;
      };
    case 'time':
      return function () {
        return decimals[(this.address + offset) >> 3] || undefined;
      };
    case 'json':
      return function () {
        const index = (this.address + offset) >> 2;
        return integers[index] ? JSON.parse(bytes.toString('utf8', integers[index], integers[index + 1])) : undefined;
      };
    case 'record':
      return function () {
        const address = integers[(this.address + offset) >> 2];
        return address ? new InnerView(address) : undefined;
      };
    case 'list':
      return function () {
        const items: View[] = [];
        for (let item = integers[(this.address + offset) >> 2]; item; item = integers[item >> 2])
          items.push(new InnerView(item));
        return items;
      };
  }
}
