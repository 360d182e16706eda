// Writes made-up Claude Code transcripts, with the keys in the client's order.
import { randomUUID } from 'node:crypto';
import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** On claude-sonnet-4-6 this costs $0.015003. */
export const USAGE = {
  input_tokens: 1,
  cache_creation_input_tokens: 0,
  cache_read_input_tokens: 0,
  output_tokens: 1000,
};
export const COST = 0.015003;

export class Transcript {
  /** With `at`, the session keeps its own clock, which each line moves on by `after` seconds. */
  constructor(config, cwd, { id = randomUUID(), at, file = `${id}.jsonl`, sidechain = false } = {}) {
    Object.assign(this, { config, cwd, id, sidechain, clock: at === undefined ? undefined : new Date(at).getTime() });
    this.path = join(config, 'projects', cwd.replace(/[^A-Za-z0-9]/g, '-').slice(0, 200), file);
  }

  subagent(name = 'a1') {
    return new Transcript(this.config, this.cwd, {
      id: this.id,
      at: this.clock,
      file: `${this.id}/subagents/agent-${name}.jsonl`,
      sidechain: true,
    });
  }

  prompt(text, options) {
    return this.add(this.line({ type: 'user', message: { role: 'user', content: text } }, options));
  }

  /** One response. `edits` are absolute paths. */
  respond(options) {
    return this.add(this.response(options));
  }

  response({
    edits = [],
    tools = [],
    content,
    usage,
    model = 'claude-sonnet-4-6',
    id = `msg_${randomUUID()}`,
    ...options
  } = {}) {
    const calls = [...edits.map((file_path) => ({ name: 'Edit', input: { file_path } })), ...tools];
    const blocks = content ?? [
      { type: 'text', text: 'Working.' },
      ...calls.map((call) => ({ type: 'tool_use', id: 'toolu_1', ...call })),
    ];
    const message = { id, type: 'message', role: 'assistant', model, content: blocks, usage: { ...USAGE, ...usage } };
    return this.line({ message, requestId: `req_${id}`, type: 'assistant' }, options);
  }

  result(content = 'ok', { error = false, ...options } = {}) {
    const block = { tool_use_id: 'toolu_1', type: 'tool_result', content, is_error: error };
    return this.add(this.line({ type: 'user', message: { role: 'user', content: [block] } }, options));
  }

  line(fields, { after = 0, ...extra } = {}) {
    if (this.clock !== undefined) this.clock += after * 1000;
    const timestamp = new Date(this.clock ?? Date.now()).toISOString();
    return {
      parentUuid: null,
      isSidechain: this.sidechain,
      ...fields,
      uuid: randomUUID(),
      timestamp,
      cwd: this.cwd,
      sessionId: this.id,
      gitBranch: 'main',
      ...extra,
    };
  }

  add(line) {
    return this.append(`${JSON.stringify(line)}\n`);
  }

  append(bytes) {
    mkdirSync(dirname(this.path), { recursive: true });
    appendFileSync(this.path, bytes);
    return this;
  }
}
