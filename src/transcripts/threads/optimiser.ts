import { setFlagsFromString } from 'node:v8';

/** How much bytecode a function runs between V8's looks at whether to optimise it. */
const USUAL_BUDGET = 67_584;
const RAISED_BUDGET = 30 * USUAL_BUDGET;

/**
 * Early in a large read V8 has optimised what runs for each line. It would go on to what runs for each file, which takes
 * longer to compile than it has left to run. Returns the function that lets it again. Only Node 20 has this flag.
 */
export function slowDownOptimiser(): (() => void) | undefined {
  if (!process.version.startsWith('v20.')) return undefined;
  setFlagsFromString(`--interrupt-budget=${RAISED_BUDGET}`);
  return () => setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET}`);
}
