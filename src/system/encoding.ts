export interface DecodedText {
  /** The text without a byte-order mark. */
  text: string;
  /** Turns changed text back into bytes in the file's own encoding. */
  encode: (text: string) => Buffer;
}

/** Decodes UTF-8 and UTF-16, with or without a byte-order mark. Undefined when the bytes are neither. */
export function decodeUnicode(bytes: Buffer): DecodedText | undefined {
  const encoding = detect(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
  if (text.includes('\0')) return undefined;
  const mark = text.startsWith('\uFEFF') ? '\uFEFF' : '';
  const encode = (changed: string): Buffer => {
    const encoded = Buffer.from(mark + changed, encoding === 'utf-8' ? 'utf8' : 'utf16le');
    return encoding === 'utf-16be' ? encoded.swap16() : encoded;
  };
  return { text: text.replace(/^\uFEFF+/, ''), encode };
}

/** Also accepts CP949, the Korean Windows code page. Such a file is written back as UTF-8, which loses nothing. */
export async function decodeUnicodeOrKorean(bytes: Buffer): Promise<DecodedText | undefined> {
  const unicode = decodeUnicode(bytes);
  if (unicode) return unicode;
  const { default: iconv } = await import('iconv-lite');
  const text = iconv.decode(bytes, 'cp949');
  // Western code pages also decode without an error now and then, but not to words of Hangul.
  const isKorean = !text.includes('\uFFFD') && !text.includes('\0') && /[가-힣]{2}/.test(text);
  return isKorean ? { text, encode: (changed) => Buffer.from(changed) } : undefined;
}

function detect(bytes: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}
