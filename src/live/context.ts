import type { Style } from '../system/terminal.ts';

/** The colour of a gauge that is this full. */
export function gaugeStyle(percent: number): Extract<Style, 'red' | 'orange' | 'amber'> | undefined {
  return percent >= 95 ? 'red' : percent >= 80 ? 'orange' : percent >= 50 ? 'amber' : undefined;
}

/** Transcripts do not record the size of the context window. This is for when the status line has not been told it. */
export function likelyWindow(model: string, used: number): number {
  return used > 200_000 || /\[1m\]|fable|mythos|(opus|sonnet|haiku)-[5-9]/.test(model) ? 1_000_000 : 200_000;
}
