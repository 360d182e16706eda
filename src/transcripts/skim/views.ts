import type { Field, Fields } from './fields.ts';
import type { Cells, Scanner } from './scanner.ts';

/** Reads the fields of the record at this address. */
type ViewClass = new (address: number) => object;
type Getter = (this: { at: number }) => unknown;

/** Gives each name a cell. The first cell of a record leads to the next in its list. */
export function cellsOf(fields: Fields, cells: Cells = new Map()): Cells {
  // Inner records first, so that they stay short.
  for (const { inner } of Object.values(fields)) if (inner) cellsOf(inner, cells);
  for (const [name, { kind }] of Object.entries(fields)) {
    const cell = cells.get(name) ?? { index: cells.size + 1, kind };
    if (cell.kind !== kind) throw new Error(`The field "${name}" is both a ${cell.kind} and a ${kind}.`);
    cells.set(name, cell);
  }
  return cells;
}

/** One class serves every kind of record, since V8 is quickest where it meets objects of only one shape. */
export function viewClass(scanner: Scanner, cells: Cells): ViewClass {
  class View {
    /** Where its record begins among the scanner's `integers`, which have 4 bytes each. */
    declare at: number;

    constructor(address: number) {
      this.at = address >> 2;
    }
  }
  for (const [name, { index, kind }] of cells)
    Object.defineProperty(View.prototype, name, { get: getterOf(scanner, kind, 2 * index, View) });
  return View;
}

/** A cell is as large as two integers, or one decimal. */
function getterOf(scanner: Scanner, kind: Field<unknown>['kind'], offset: number, View: ViewClass): Getter {
  const { bytes, integers, decimals } = scanner;
  switch (kind) {
    case 'text':
      return function () {
        return scanner.texts[integers[this.at + offset] as number];
      };
    case 'count':
    case 'size':
      return function () {
        return integers[this.at + offset];
      };
    case 'flag':
      return function () {
        return integers[this.at + offset] === 1;
      };
    case 'time':
      return function () {
        return decimals[(this.at + offset) >> 1] || undefined;
      };
    case 'json':
      return function () {
        const start = integers[this.at + offset];
        return start ? JSON.parse(bytes.toString('utf8', start, integers[this.at + offset + 1])) : undefined;
      };
    case 'record':
      return function () {
        const address = integers[this.at + offset];
        return address ? new View(address) : undefined;
      };
    case 'list':
      return function () {
        const items: object[] = [];
        for (let address = integers[this.at + offset]; address; address = integers[address >> 2])
          items.push(new View(address));
        return items;
      };
  }
}
