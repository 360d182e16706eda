const [command, ...args] = process.argv.slice(2);

// The status line runs every few seconds, so it is answered before anything else is loaded.
if (command === 'statusline' && !args.includes('--help') && !args.includes('-h')) {
  import('./statusline.ts').then(({ printStatusLine }) => printStatusLine(args));
} else {
  import('./load.ts').then(({ runBundle }) => runBundle(`${import.meta.dirname}/cli.cjs`, command));
}
