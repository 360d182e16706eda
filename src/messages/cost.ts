import { dollars } from './figures.ts';
import { reportText } from './reports.ts';

/** A cost that never passes something unpriced off as free. */
export function shownCost({ costUsd, unpricedModels }: { costUsd: number | null; unpricedModels: string[] }): string {
  if (unpricedModels.length === 0)
    return costUsd === null ? '' : dollars(costUsd, costUsd > 0 && costUsd < 0.1 ? 3 : 2);
  return costUsd ? `${dollars(costUsd)}+` : reportText.unpriced();
}
