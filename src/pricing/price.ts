import type { PriceOverride } from '../settings/kinds.ts';
import { memoize } from '../system/lists.ts';
import table from './prices.json' with { type: 'json' };

/** What one response used. */
export interface Usage {
  input: number;
  output: number;
  write5m: number;
  write1h: number;
  read: number;
  searches: number;
  fast: boolean;
  us: boolean;
}

/** Rates are dollars per million tokens: input, output, 5-minute write, 1-hour write, read. */
interface Period {
  from?: string;
  rates: number[];
  tiers?: { over: number; rates: number[] }[];
  fast?: number;
}

export interface Prices {
  knows: (model: string) => boolean;
  /** The cost in nanodollars, or null when the model has no price. */
  cost: (model: string, time: number, usage: Usage) => number | null;
}

const NANO = 1e9;
const WEB_SEARCH = 0.01 * NANO;

export function toDollars(nanodollars: number): number {
  return nanodollars / NANO;
}

export function toNanodollars(dollars: number): number {
  return Math.round(dollars * NANO);
}

export function loadPrices(overrides: Record<string, PriceOverride> = {}): Prices {
  const known = new Map<string, Period[]>(Object.entries(table));
  const own = new Map(Object.entries(overrides).map(([model, price]) => [modelName(model), [overridden(price)]]));
  const periodsOf = memoize((model: string) =>
    (
      own.get(modelName(model)) ??
      known.get(model.toLowerCase()) ??
      namesOf(model)
        .map((name) => known.get(name))
        .find(Boolean)
    )?.map((period) => ({
      period,
      since: period.from ? Date.parse(period.from) : Number.NEGATIVE_INFINITY,
    })),
  );
  return {
    knows: (model) => periodsOf(model) !== undefined,
    cost: (model, time, usage) => {
      const period = periodsOf(model)?.findLast(({ since }) => since <= time)?.period;
      return period ? costIn(period, usage) : null;
    },
  };
}

/** A model id without its provider's prefix and suffix, date and context size. Versions in a family stay apart. */
export function modelName(id: string): string {
  const name = id
    .toLowerCase()
    .replace(/(\[\w+\]|@default)$/, '')
    .replace(/^.*\//, '')
    .replace(/^([a-z-]+\.)?(anthropic|openai)\./, '')
    .replace(/(-v\d+(:\d+)?)?([-@](\d{8}|\d{4}-\d\d-\d\d))?(-v\d+(:\d+)?)?$/, '');
  return name.startsWith('claude') ? name.replaceAll('.', '-').replace(/-(0|latest)$/, '') : name;
}

/** Gemini's snapshots and previews cost what their model does, unless they have a price of their own. */
function namesOf(id: string): string[] {
  const name = modelName(id);
  const undated = name.replace(/-(customtools|\d\d-\d\d|\d{3})$/, '');
  return name.startsWith('gemini') ? [name, undated, undated.replace(/-preview$/, '')] : [name];
}

function costIn(period: Period, usage: Usage): number {
  const prompt = usage.input + usage.write5m + usage.write1h + usage.read;
  const { rates } = period.tiers?.findLast((tier) => prompt > tier.over) ?? period;
  const counts = [usage.input, usage.output, usage.write5m, usage.write1h, usage.read];
  // A rate in millionths of a dollar per million tokens is a whole number of picodollars per token.
  const pico = counts.reduce((total, count, index) => total + count * Math.round((rates[index] ?? 0) * 1e6), 0);
  const hundredths = (usage.fast ? (period.fast ?? 1) : 1) * (usage.us ? 110 : 100);
  return Math.round((pico * hundredths) / 100_000) + usage.searches * WEB_SEARCH;
}

function overridden({ input, output, cacheWrite, cacheWrite1h, cacheRead }: PriceOverride): Period {
  return { rates: [input, output, cacheWrite ?? input * 1.25, cacheWrite1h ?? input * 2, cacheRead ?? input / 10] };
}
