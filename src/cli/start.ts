import { printStatusLine } from './statusline.ts';

const [command, ...args] = process.argv.slice(2);

// The status line runs every few seconds, so it is answered before anything else is loaded.
if (command === 'statusline' && !args.includes('--help') && !args.includes('-h')) printStatusLine(args);
else import('./main.ts');
