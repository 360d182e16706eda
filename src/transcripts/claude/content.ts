import { asArray, asObject, asText, type JsonObject } from '../../system/json.ts';

export function blocksOf(line: JsonObject): JsonObject[] {
  return blocksIn(asObject(line.message).content);
}

export function blocksIn(content: unknown): JsonObject[] {
  return typeof content === 'string' ? [{ type: 'text', text: content }] : asArray(content).map(asObject);
}

/** The text in a message's content, without the context that the client and editors put around it. */
export function textIn(content: unknown): string {
  return blocksIn(content)
    .map((block) => (block.type === 'text' ? (asText(block.text) ?? '') : ''))
    .join('\n')
    .replace(/<(system-reminder|ide_\w+)>[\s\S]*?<\/\1>/g, '')
    .trim();
}

/** The text of a tool's result. */
export function resultText(block: JsonObject): string {
  const parts = typeof block.content === 'string' ? [{ text: block.content }] : asArray(block.content);
  return parts.map((part) => asText(asObject(part).text) ?? '').join('\n');
}

/** The session whose plan a prompt hands over: the prompt names its transcript, after the plan. */
export function plannerOf(prompt: string): string | undefined {
  return [...prompt.matchAll(/[/\\]([\w-]+)\.jsonl/g)].at(-1)?.[1];
}

/** A prompt as the user typed it: a slash command is stored as tags. */
export function promptText(line: JsonObject): string {
  const text = textIn(asObject(line.message).content);
  const tag = (name: string): string => new RegExp(`<command-${name}>([^]*?)</command-${name}>`).exec(text)?.[1] ?? '';
  return text.startsWith('<command-') ? `${tag('name')} ${tag('args')}`.trim() : text;
}
