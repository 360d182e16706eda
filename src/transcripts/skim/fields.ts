import { asArray, asCount, asObject, asText, asTime, isObject } from '../../system/json.ts';
import { textLength } from '../activity.ts';

/** What is wanted of a JSON object, by the names that a reader uses. */
export type Fields = Record<string, Field<unknown>>;

/** The values of those fields in one object. */
export type Picked<F extends Fields> = { readonly [Name in keyof F]: ReturnType<F[Name]['convert']> };

export interface Field<T> {
  kind: 'text' | 'count' | 'time' | 'flag' | 'size' | 'json' | 'record' | 'list';
  /** The names that lead to it. */
  path: string[];
  /** What the field is, given the value that a full parse finds there. The scanner must give the same. */
  convert: (value: unknown) => T;
  inner?: Fields;
}

// Each takes a path such as `message.usage`.
export const text = kindOfField('text', asText);
export const count = kindOfField('count', asCount);
export const time = kindOfField('time', asTime);
export const flag = kindOfField('flag', (value) => value === true);
/** The number of characters in a value. */
export const size = kindOfField('size', (value) => (value === undefined ? 0 : textLength(value)));
/** Any value. For what is large or seldom needed, since the scanner decodes it only when it is read. */
export const json = kindOfField('json', (value) => value);

export function record<F extends Fields>(path: string, inner: F): Field<Picked<F> | undefined> {
  const convert = (value: unknown): Picked<F> | undefined => (isObject(value) ? pick(inner, value) : undefined);
  return { ...kindOfField('record', convert)(path), inner };
}

export function list<F extends Fields>(path: string, inner: F): Field<Picked<F>[]> {
  const convert = (value: unknown): Picked<F>[] => asArray(value).map((item) => pick(inner, item));
  return { ...kindOfField('list', convert)(path), inner };
}

/** The fields of a value that has been parsed in full. */
export function pick<F extends Fields>(fields: F, parsed: unknown): Picked<F> {
  const picked: Record<string, unknown> = {};
  for (const [name, { path, convert }] of Object.entries(fields)) {
    picked[name] = convert(path.reduce((value, step) => asObject(value)[step], parsed));
  }
  return picked as Picked<F>;
}

function kindOfField<T>(kind: Field<T>['kind'], convert: (value: unknown) => T): (path: string) => Field<T> {
  return (path) => ({ kind, path: path.split('.'), convert });
}
