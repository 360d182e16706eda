// Lines of made-up Codex rollouts and Gemini CLI chats. Times are seconds after `start`.
const START = Date.parse('2026-06-01T10:00:00Z');

export function codexLines(start = START) {
  const line = (at, type, payload) => ({ timestamp: new Date(start + at * 1000).toISOString(), type, payload });
  const tokens = (input_tokens, output_tokens) => ({
    input_tokens,
    cached_input_tokens: input_tokens / 2,
    output_tokens,
    reasoning_output_tokens: 1,
  });
  return {
    line,
    tokens,
    opening: (id, meta, cwd = '/work/shop') => [
      line(0, 'session_meta', { id, cwd, git: { branch: 'main' }, ...meta }),
      line(0, 'turn_context', { cwd, model: 'gpt-5.4' }),
    ],
    count: (at, total, last) =>
      line(at, 'event_msg', {
        type: 'token_count',
        info: { total_token_usage: tokens(...total), last_token_usage: last && tokens(...last) },
      }),
    patch: (at, file) =>
      line(at, 'response_item', {
        type: 'custom_tool_call',
        name: 'apply_patch',
        input: `*** Begin Patch\n*** Add File: ${file}\n+new\n*** End Patch`,
      }),
  };
}

export function geminiMessage(id, at, fields, start = START) {
  return {
    id,
    timestamp: new Date(start + at * 1000).toISOString(),
    type: 'gemini',
    content: 'Done.',
    model: 'gemini-2.5-pro',
    tokens: { input: 1000, cached: 400, output: 50, thoughts: 20, tool: 10, total: 1080 },
    ...fields,
  };
}
