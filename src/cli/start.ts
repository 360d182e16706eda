import { runBundle } from './load.ts';

const [command, ...args] = process.argv.slice(2);

runBundle(`${import.meta.dirname}/${bundleName()}.cjs`, command);

/** Loading is much of these two commands' time, so each has a smaller bundle of its own. */
function bundleName(): string {
  if (command === 'statusline' && !args.includes('--help') && !args.includes('-h')) return 'statusline';
  return command === 'report' ? 'report' : 'cli';
}
