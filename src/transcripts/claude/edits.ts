import { resolve } from 'node:path';
import { asArray, asObject, asText, type JsonObject } from '../../system/json.ts';
import { activityOf } from '../activity.ts';
import type { EditQuery, TextChange } from '../records.ts';
import { blocksOf } from './content.ts';

/** The absolute path of the file or the notebook that a tool edits. */
export function editedPath(cwd: string, file: string | undefined): string | undefined {
  return file && resolve('/', cwd, file);
}

export function editText(line: JsonObject, { path, cwd }: EditQuery): TextChange[] {
  const message = line.type === 'progress' ? asObject(asObject(line.data).message) : line;
  return blocksOf(message)
    .filter((block) => activityOf(asText(block.name) ?? '') === 'edit')
    .map((block) => asObject(block.input))
    .filter((input) => editedPath(cwd, asText(input.file_path) ?? asText(input.notebook_path)) === path)
    .flatMap((input) => (input.edits ? asArray(input.edits).map(asObject) : [input]))
    .map((edit) => ({
      before: asText(edit.old_string) ?? '',
      // A notebook stores its source as JSON strings, which no line of the call would match.
      after: asText(edit.new_string) ?? asText(edit.content) ?? '',
    }));
}
