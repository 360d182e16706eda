import { currentLanguage, type Language } from './language.ts';

/** Such as `52,340`. Written out because loading the locale data costs more than a whole status line. */
export function grouped(number: number): string {
  return String(Math.round(number)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Such as `950`, `52.3k` and `1.2M`. */
export function compact(number: number): string {
  for (const [unit, size] of Object.entries({ B: 1e9, M: 1e6, k: 1e3 })) {
    if (number >= size * 0.99995) return `${(number / size).toFixed(1)}${unit}`;
  }
  return String(Math.round(number));
}

export function dollars(usd: number, digits = 2): string {
  const scale = 10 ** digits;
  const units = Math.round(Math.round(usd * 1e9) / (1e9 / scale));
  const fraction = digits > 0 ? `.${String(units % scale).padStart(digits, '0')}` : '';
  return `$${grouped(Math.floor(units / scale))}${fraction}`;
}

export function percent(share: number): string {
  return `${Math.round(share * 100)}%`;
}

/** The two largest units: `45s`, `5m 2s`, `3h 10m`. */
export function timeSpan(seconds: number, language: Language = currentLanguage()): string {
  const [h, m, s] = language === 'ko' ? ['시간', '분', '초'] : ['h', 'm', 's'];
  const whole = Math.max(0, Math.round(seconds));
  if (whole < 60) return `${whole}${s}`;
  if (whole < 3600) return `${Math.floor(whole / 60)}${m}${whole % 60 ? ` ${whole % 60}${s}` : ''}`;
  const minutes = Math.floor(whole / 60) % 60;
  return `${Math.floor(whole / 3600)}${h}${minutes ? ` ${minutes}${m}` : ''}`;
}
