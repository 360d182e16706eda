// Each takes a noticeable part of a short command's time to load, and most commands call none.
const FUNCTIONS = {
  child_process: ['execFile', 'spawn', 'spawnSync'],
  crypto: ['createHash', 'hash', 'randomBytes', 'timingSafeEqual'],
  marked: ['Lexer'],
  v8: ['setFlagsFromString'],
  worker_threads: ['MessageChannel', 'receiveMessageOnPort', 'Worker'],
  zlib: ['crc32'],
};

/** An esbuild plugin that puts off loading them until one of their functions is called. */
export const onFirstUse = {
  name: 'on-first-use',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: new RegExp(`^(node:)?(${Object.keys(FUNCTIONS).join('|')})$`) }, ({ path, namespace }) =>
      namespace === 'later' ? undefined : { path: path.replace('node:', ''), namespace: 'later' },
    );
    onLoad({ filter: /./, namespace: 'later' }, ({ path }) => ({
      contents: FUNCTIONS[path]
        .map(
          (name) => `let real_${name};
          export function ${name}(...args) {
            real_${name} ??= require('${path}').${name};
            return new.target ? new real_${name}(...args) : real_${name}(...args);
          }`,
        )
        .join('\n'),
    }));
  },
};
