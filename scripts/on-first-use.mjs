// Node takes a tenth of a short command's time to load these two, and most commands call neither.
const FUNCTIONS = {
  child_process: ['spawn', 'spawnSync'],
  crypto: ['createHash', 'randomBytes', 'timingSafeEqual'],
};

/** An esbuild plugin that puts off loading them until one of their functions is called. */
export const onFirstUse = {
  name: 'on-first-use',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(node:)?(child_process|crypto)$/ }, ({ path, namespace }) =>
      namespace === 'later' ? undefined : { path: path.replace('node:', ''), namespace: 'later' },
    );
    onLoad({ filter: /./, namespace: 'later' }, ({ path }) => ({
      contents: FUNCTIONS[path]
        .map((name) => `export const ${name} = (...args) => require('${path}').${name}(...args);`)
        .join('\n'),
    }));
  },
};
