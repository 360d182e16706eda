import compiled from './scanner.json' with { type: 'json' };

/** What assembly/scan.ts exports. */
interface Exports {
  memory: { buffer: ArrayBuffer };
  TEXT: { value: number };
  SPANS: { value: number };
  WHOLE_TEXT: { value: number };
  addField: (parent: number, name: number, length: number) => number;
  scan: (length: number) => number;
  plainLength: (start: number, end: number) => number;
  remember: (start: number, end: number) => number;
}

// Node's types leave it out.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Exports };
};

const MARGIN = 32;
const QUOTE = 0x22;
const ZERO = 0x30;
const NINE = 0x39;
const OPENING_BRACKET = 0x5b;
/** By their first letter. */
const LITERALS = new Map([true, false, null].map((value) => [String(value).charCodeAt(0), value]));
const EXACT_DIGITS = 15;

/** Checks a JSON text and finds chosen fields in it, without building any value until it is asked for. */
export class Scanner {
  readonly wholeText: number;
  private readonly code: Exports;
  private readonly bytes: Buffer;
  private readonly spans: Uint32Array;
  private readonly textAddress: number;
  /** The same few strings recur on every line, and are decoded once. */
  private readonly recent: unknown[] = [];

  /** Throws where WebAssembly is switched off, or cannot have its address space. */
  constructor() {
    this.code = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(compiled.wasm, 'base64'))).exports;
    this.bytes = Buffer.from(this.code.memory.buffer);
    this.spans = new Uint32Array(this.code.memory.buffer, this.code.SPANS.value);
    this.textAddress = this.code.TEXT.value;
    this.wholeText = this.code.WHOLE_TEXT.value;
  }

  /** Returns the number of the new field. An array's first item has the empty name. */
  addField(parent: number, name: string): number {
    return this.code.addField(parent, this.textAddress, this.bytes.write(name, this.textAddress));
  }

  /** False for broken JSON, and for some that is unusual or very long. */
  scan(text: Uint8Array): boolean {
    if (this.textAddress + text.length + MARGIN > this.bytes.length) return false;
    this.bytes.set(text, this.textAddress);
    return this.code.scan(text.length) === 1;
  }

  /** The first byte of a field's value, which tells its kind. It is 0 if the text has no such field. */
  firstByte(field: number): number {
    return this.bytes[this.spans[2 * field] as number] as number;
  }

  size(field: number): number {
    return (this.spans[2 * field + 1] as number) - (this.spans[2 * field] as number);
  }

  /** The `textLength` of the field's value, if that can be told without decoding it. */
  plainLength(field: number): number | undefined {
    const length = this.code.plainLength(this.spans[2 * field] as number, this.spans[2 * field + 1] as number);
    return length < 0 ? undefined : length;
  }

  /**
   * What `JSON.parse` would give for the field. It is one long method because V8 copies short ones into each
   * of their many callers, which takes longer to compile than it saves.
   */
  value(field: number): unknown {
    const start = this.spans[2 * field] as number;
    if (start === 0) return undefined;
    const end = this.spans[2 * field + 1] as number;
    const first = this.bytes[start] as number;
    if (first === QUOTE) {
      const cell = this.code.remember(start, end);
      if (cell > 0) return this.recent[cell];
      if (cell < 0) {
        const text = this.bytes.toString('utf8', start + 1, end - 1);
        this.recent[-cell] = text.includes('\\') ? JSON.parse(`"${text}"`) : text;
        return this.recent[-cell];
      }
    }
    if (first >= ZERO && first <= NINE && end - start <= EXACT_DIGITS) {
      let number = 0;
      let at = start;
      for (; at < end; at++) {
        const byte = this.bytes[at] as number;
        if (byte < ZERO || byte > NINE) break;
        number = 10 * number + byte - ZERO;
      }
      if (at === end) return number;
    }
    if (first === OPENING_BRACKET && end - start === 2) return [];
    return LITERALS.has(first) ? LITERALS.get(first) : JSON.parse(this.bytes.toString('utf8', start, end));
  }
}
