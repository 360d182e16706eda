import { NEWLINE } from '../lines.ts';
import type { Field } from './fields.ts';
import compiled from './scanner.json' with { type: 'json' };

/** What assembly/scan.ts exports. */
interface Exports {
  memory: { buffer: ArrayBuffer };
  INPUT: { value: number };
  MOST_INPUT: { value: number };
  TEXTS: { value: number };
  LINES: { value: number };
  memberOf: (parent: number, name: number, length: number) => number;
  setCell: (field: number, kind: number, cell: number, width: number) => void;
  setSpanCell: (field: number, cell: number) => void;
  scanLines: (line: number, from: number, to: number) => number;
  closeTexts: () => number;
}

// Node's types leave it out.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Exports };
};

interface Cell {
  index: number;
  kind: Field<unknown>['kind'];
}

/** Where in its record the field of each name goes. */
export type Cells = Map<string, Cell>;

/** Gets the address of a line's record, or 0 for a line that is left to a full parser, and where the line lies. */
export type OnRecord = (record: number, start: number, end: number) => void;

/** Numbered from 1 in assembly/fields.ts. */
const KINDS = ['text', 'count', 'time', 'flag', 'size', 'record', 'list'];

/** Checks lines of JSON and puts chosen fields of each into a record: a row of cells of 8 bytes in its memory. */
export class Scanner {
  readonly bytes: Buffer;
  /** The part of its memory in which lines are scanned. */
  readonly input: Buffer;
  readonly integers: Int32Array;
  readonly decimals: Float64Array;
  /** A cell for a text holds an index into these. */
  texts: (string | undefined)[] = [];
  private readonly code: Exports;
  private readonly textsAddress: number;
  private readonly lines: Int32Array;

  /** Throws where WebAssembly is switched off, or cannot have its address space. */
  constructor() {
    this.code = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(compiled.wasm, 'base64'))).exports;
    const { memory, INPUT, MOST_INPUT, TEXTS, LINES } = this.code;
    this.bytes = Buffer.from(memory.buffer);
    this.integers = new Int32Array(memory.buffer);
    this.decimals = new Float64Array(memory.buffer);
    this.lines = new Int32Array(memory.buffer, LINES.value);
    this.input = Buffer.from(memory.buffer, INPUT.value, MOST_INPUT.value);
    this.textsAddress = TEXTS.value;
  }

  /** Asks for a field below the one numbered `parent`, to go into this cell of each record. Returns its number. */
  addField(parent: number, { kind, path, inner = {} }: Field<unknown>, cell: number, cells: Cells): number {
    let field = parent;
    for (const name of path) field = this.code.memberOf(field, this.input.byteOffset, this.input.write(name));
    let width = 1;
    for (const [name, member] of Object.entries(inner)) {
      const { index } = cells.get(name) as Cell;
      this.addField(field, member, index, cells);
      width = Math.max(width, index + 1);
    }
    if (kind === 'json') this.code.setSpanCell(field, cell);
    else this.code.setCell(field, KINDS.indexOf(kind) + 1, cell, width);
    return field;
  }

  /** `field` is the number of the record that each line is. A record lasts only during the call that gets it. */
  scan(field: number, lines: Uint8Array, onRecord: OnRecord): void {
    const isInPlace = lines.buffer === this.input.buffer;
    if (!isInPlace) this.input.set(lines);
    const input = (isInPlace ? lines : this.input).byteOffset;
    this.bytes[input + lines.length] = NEWLINE;
    for (let start = 0; start <= lines.length; ) {
      const count = this.code.scanLines(field, input + start, input + lines.length);
      this.texts = JSON.parse(this.bytes.toString('utf8', this.textsAddress, this.code.closeTexts()));
      this.texts[0] = undefined;
      for (let line = 0; line < count; line++) {
        const end = (this.lines[2 * line + 1] as number) - input;
        onRecord(this.lines[2 * line] as number, start, end);
        start = end + 1;
      }
    }
  }
}
