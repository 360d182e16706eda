import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setLanguage } from '../messages/language.ts';
import { asNumber, asObject, asText, isObject, type JsonObject } from '../system/json.ts';
import { clip, painter, widthOf } from '../system/terminal.ts';
import { oneLine } from '../system/text.ts';
import { SECOND } from '../system/time.ts';
import { type PlanLimit, readStatusCache, refreshFlagPath, type StatusRequest } from './status-cache.ts';
import { SEGMENTS } from './status-segments.ts';

const SEPARATOR = ' │ ';
const [YOUNG, OLD] = [2 * SECOND, 20 * SECOND];

/** The line, from Claude Code's input and the cache alone; and, if the cache is stale, the refresh to start. */
export function statusLine(input: unknown, names: string[], width: number): { line: string; refresh?: StatusRequest } {
  if (!isObject(input)) return { line: '' };
  const cwd = asText(asObject(input.workspace).current_dir) ?? asText(input.cwd);
  const session = asText(input.session_id) ?? cwd;
  const cache = session ? readStatusCache(session) : undefined;
  const facts = { input, cwd, limits: limitsOf(input), cache: cache ?? {}, now: Date.now() };
  setLanguage(cache?.language ?? 'en');
  let shown = names.flatMap((name) => {
    const [text, style] = SEGMENTS[name]?.show(facts) ?? [];
    return text
      ? [{ text: /^[ -~]*$/.test(text) ? text : oneLine(text), style, worth: SEGMENTS[name]?.worth ?? 0 }]
      : [];
  });
  while (shown.length > 1 && widthOf(shown.map(({ text }) => text).join(SEPARATOR)) > width) {
    const least = shown.reduce((a, b) => (b.worth <= a.worth ? b : a));
    shown = shown.filter((segment) => segment !== least);
  }
  const paint = painter(true);
  const line = shown.map(({ text, style }) => paint(style, clip(text, width))).join(paint('dim', SEPARATOR));
  if (!session || !cwd) return { line };
  const stamp = `${cwd} ${modifiedAt(asText(input.transcript_path))} ${modifiedAt(cache?.reflog)}`;
  const isStale = facts.now - (cache?.at ?? 0) > (stamp === cache?.stamp ? OLD : YOUNG);
  const contextSize = asNumber(asObject(input.context_window).context_window_size);
  return {
    line,
    refresh:
      isStale && reserveRefresh(facts.now) ? { session, cwd, stamp, contextSize, limits: facts.limits } : undefined,
  };
}

function limitsOf(input: JsonObject): PlanLimit[] {
  return (Object.entries({ '5h': 'five_hour', '7d': 'seven_day' }) as [PlanLimit['name'], string][]).flatMap(
    ([name, field]) => {
      const window = asObject(asObject(input.rate_limits)[field]);
      const [percent, resets] = [asNumber(window.used_percentage), asNumber(window.resets_at)];
      return percent === undefined ? [] : [{ name, percent, resetsAt: resets && resets * SECOND }];
    },
  );
}

/** Keeps a burst of calls from each starting a process. The refresh itself takes a real lock. */
function reserveRefresh(now: number): boolean {
  const flag = refreshFlagPath();
  if (now - modifiedAt(flag) < OLD) return false;
  try {
    mkdirSync(dirname(flag), { recursive: true, mode: 0o700 });
    writeFileSync(flag, '');
    return true;
  } catch {
    return false;
  }
}

function modifiedAt(path: string | undefined): number {
  try {
    return (path && statSync(path, { throwIfNoEntry: false })?.mtimeMs) || 0;
  } catch {
    return 0;
  }
}
