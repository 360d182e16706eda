import { memoize, sum } from '../../system/lists.ts';
import type { Batch } from '../read.ts';
import type { Edit, Response } from '../records.ts';

/** Batches, each with the index of its job. What the ledger keeps as JSON is JSON already. */
export type Parcel = [job: number, batch: StorableBatch][];

export interface StorableBatch extends Omit<Batch, 'responses' | 'position'> {
  responses: StorableResponse[];
  position?: string;
}

export interface StorableResponse extends Omit<Response, 'blocks'> {
  blocks: string;
}

/** A parcel as it crosses threads. Many small objects would take longer, cloned or as JSON. */
export interface Packed {
  /** The fields of the responses, one after another. For a text that is its index in `texts`, or 0 for none. */
  numbers: Float64Array<ArrayBuffer>;
  texts: (string | undefined)[];
  /** A list of `Rest`, as JSON. */
  rest: string;
}

type Rest = [job: number, responses: number, position: number, Omit<Batch, 'responses' | 'position'>];

const RESPONSE_NUMBERS = 22;
const EDIT_NUMBERS = 2;

export function pack(batches: [job: number, batch: Batch][]): Packed {
  const packer = new Packer(sum(batches.map(([, { responses }]) => numbersFor(responses))));
  const rest = batches.map(([job, { responses, position, ...others }]): Rest => {
    for (const response of responses) packer.addResponse(response);
    return [job, responses.length, packer.addText(position && JSON.stringify(position)), others];
  });
  return { numbers: packer.numbers, texts: packer.texts, rest: JSON.stringify(rest) };
}

export function unpack(packed: Packed): Parcel {
  const unpacker = new Unpacker(packed);
  const rest: Rest[] = JSON.parse(packed.rest);
  return rest.map(([job, count, position, others]) => {
    const responses: StorableResponse[] = [];
    while (responses.length < count) responses.push(unpacker.nextResponse());
    return [job, { responses, position: packed.texts[position], ...others }];
  });
}

function numbersFor(responses: Response[]): number {
  return responses.reduce((total, { edits }) => total + RESPONSE_NUMBERS + EDIT_NUMBERS * edits.length, 0);
}

class Packer {
  readonly numbers: Float64Array<ArrayBuffer>;
  readonly texts: Packed['texts'] = [undefined];
  /** Like `addText`, for a text that many responses have. */
  private readonly shared = memoize((text: string | null | undefined) => this.addText(text ?? undefined));
  private at = 0;

  constructor(length: number) {
    this.numbers = new Float64Array(length);
  }

  addText(text: string | undefined): number {
    return text === undefined ? 0 : this.texts.push(text) - 1;
  }

  addResponse(response: Response): void {
    this.add(this.addText(response.id));
    this.add(this.shared(response.session));
    this.add(this.shared(response.cwd));
    this.add(this.shared(response.branch));
    this.add(this.shared(response.model));
    this.add(this.shared(response.requested));
    this.add(response.time);
    this.add(response.turn);
    this.add(response.started);
    this.add(response.worked);
    this.add(response.copied ? 1 : 0);
    this.add(this.addText(JSON.stringify(response.blocks)));
    this.add(response.input);
    this.add(response.output);
    this.add(response.write5m);
    this.add(response.write1h);
    this.add(response.read);
    this.add(response.searches);
    this.add(response.fast ? 1 : 0);
    this.add(response.flex ? 1 : 0);
    this.add(response.us ? 1 : 0);
    this.add(response.edits.length);
    for (const { path, offset } of response.edits) {
      this.add(this.addText(path));
      this.add(offset);
    }
  }

  private add(number: number): void {
    this.numbers[this.at++] = number;
  }
}

class Unpacker {
  private readonly numbers: Float64Array;
  private readonly texts: Packed['texts'];
  private at = 0;

  constructor({ numbers, texts }: Packed) {
    this.numbers = numbers;
    this.texts = texts;
  }

  nextResponse(): StorableResponse {
    return {
      id: this.text() as string,
      session: this.text() as string,
      cwd: this.text() as string,
      branch: this.text() ?? null,
      model: this.text() as string,
      requested: this.text(),
      time: this.number(),
      turn: this.number(),
      started: this.number(),
      worked: this.number(),
      copied: this.number() === 1,
      blocks: this.text() as string,
      input: this.number(),
      output: this.number(),
      write5m: this.number(),
      write1h: this.number(),
      read: this.number(),
      searches: this.number(),
      fast: this.number() === 1,
      flex: this.number() === 1,
      us: this.number() === 1,
      edits: this.edits(),
    };
  }

  private edits(): Edit[] {
    const edits: Edit[] = [];
    for (let left = this.number(); left > 0; left--) edits.push({ path: this.text() as string, offset: this.number() });
    return edits;
  }

  private text(): string | undefined {
    return this.texts[this.number()];
  }

  private number(): number {
    return this.numbers[this.at++] as number;
  }
}
