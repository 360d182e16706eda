import { runBundle } from './load.ts';

const [command, ...args] = process.argv.slice(2);

// The status line runs every few seconds, so it has a small bundle of its own.
const isStatusLine = command === 'statusline' && !args.includes('--help') && !args.includes('-h');
runBundle(`${import.meta.dirname}/${isStatusLine ? 'statusline' : 'cli'}.cjs`, command);
