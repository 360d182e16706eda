import { eastAsianWidth } from 'get-east-asian-width';

const CODES = { bold: '1', dim: '2', red: '31', green: '32', amber: '33', cyan: '36', orange: '38;5;208' };

export type Style = keyof typeof CODES;
export type Paint = (style: Style | undefined, text: string) => string;

export function painter(wanted: boolean): Paint {
  const isOn = wanted && !process.env.NO_COLOR;
  return (style, text) => (isOn && style && text ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
}

/** Columns on a terminal, for text without escapes. Korean letters take two. */
export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    width += code < 0x300 ? 1 : isCombining(code) ? 0 : eastAsianWidth(code);
  }
  return width;
}

export function clip(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = '';
  let used = 1;
  for (const character of text) {
    used += widthOf(character);
    if (used > width) break;
    kept += character;
  }
  return width > 0 ? `${kept}…` : '';
}

export function pad(text: string, width: number, side: 'left' | 'right' = 'left'): string {
  const gap = ' '.repeat(Math.max(0, width - widthOf(text)));
  return side === 'left' ? text + gap : gap + text;
}

export function bar(share: number, width: number): string {
  const eighths = Math.round(Math.min(1, Math.max(0, share)) * width * 8);
  return '█'.repeat(Math.floor(eighths / 8)) + (' ▏▎▍▌▋▊▉'[eighths % 8] ?? '').trim();
}

/** Accents, the later parts of a decomposed Hangul syllable, joiners and variation selectors. */
function isCombining(code: number): boolean {
  return (
    code < 0x370 ||
    (code >= 0x1160 && code <= 0x11ff) ||
    (code >= 0x200b && code <= 0x200f) ||
    (code >= 0xfe00 && code <= 0xfe0f)
  );
}
