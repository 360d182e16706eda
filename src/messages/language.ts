export type Language = 'en' | 'ko';

let current: Language = 'en';

export function setLanguage(language: Language): void {
  current = language;
}

export function currentLanguage(): Language {
  return current;
}

export function pick<T>(english: T, korean: T): T {
  return current === 'ko' ? korean : english;
}

/** Such as `1 entry` and `3 entries`. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}
