import type { Batch } from '../read.ts';
import type { Edit, Response } from '../records.ts';

/** Batches, each with the index of its job. */
export type Parcel = [job: number, batch: Batch][];

type Packed = [job: number, rest: Omit<Batch, 'responses'>, responses: Values[]][];
// biome-ignore format: grouped as in `Response`
type Values = [
  id: string, session: string, cwd: string, branch: string | null, model: string, requested: string | null,
  time: number, turn: number, started: number, worked: number, copied: boolean, blocks: Response['blocks'], edits: Edit[],
  input: number, output: number, write5m: number, write1h: number, read: number, searches: number,
  fast: boolean, flex: boolean, us: boolean,
];

/** JSON crosses threads faster than a structured clone of many small objects, and twice as fast again without names. */
export function pack(parcel: Parcel): string {
  const packed: Packed = parcel.map(([job, { responses, ...rest }]) => [job, rest, responses.map(valuesOf)]);
  return JSON.stringify(packed);
}

export function unpack(text: string): Parcel {
  const packed: Packed = JSON.parse(text);
  return packed.map(([job, rest, responses]) => [job, { responses: responses.map(responseOf), ...rest }]);
}

function valuesOf(response: Response): Values {
  const { id, session, cwd, branch, model, requested = null, time, turn, started, worked, copied } = response;
  const { blocks, edits, input, output, write5m, write1h, read, searches, fast, flex = false, us } = response;
  // biome-ignore format: grouped as in the type
  return [
    id, session, cwd, branch, model, requested,
    time, turn, started, worked, copied, blocks, edits,
    input, output, write5m, write1h, read, searches, fast, flex, us,
  ];
}

function responseOf(values: Values): Response {
  // biome-ignore format: grouped as in the type
  const [
    id, session, cwd, branch, model, requested,
    time, turn, started, worked, copied, blocks, edits,
    input, output, write5m, write1h, read, searches, fast, flex, us,
  ] = values;
  // biome-ignore format: grouped as in the type
  return {
    id, session, cwd, branch, model, requested: requested ?? undefined,
    time, turn, started, worked, copied, blocks, edits,
    input, output, write5m, write1h, read, searches, fast, flex, us,
  };
}
