import { printStatusLine } from './statusline.ts';

printStatusLine(process.argv.slice(3));
