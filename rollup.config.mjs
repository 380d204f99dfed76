import resolve from '@rollup/plugin-node-resolve';
import { readFileSync } from 'node:fs';
import { dts } from 'rollup-plugin-dts';
import { asciiOnly } from './scripts/build/ascii-only.mjs';
import { edgeEntries } from './scripts/build/edge-entries.mjs';
import { linkKernels } from './scripts/build/link-kernels.mjs';
import { markPure } from './scripts/build/mark-pure.mjs';
import { trimLoader } from './scripts/build/trim-loader.mjs';
import { declarations, javascript } from './scripts/build/typescript.mjs';

const { bin, exports, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

// `cinderml/x` is built from `bindings/entries/x.ts`. One build for all entries gives them one core.
const sources = { index: 'bindings/entries/index.ts' };
for (const [, entry] of Object.keys(exports).flatMap((path) => [...path.matchAll(/^\.\/(\w+)$/g)])) {
  sources[entry] = `bindings/entries/${entry}.ts`;
}

// Without the `browser` condition, these packages import Node's modules, for features that we do not use.
const PORTABLE_PATHS = {
  fflate: 'fflate/browser',
  hyparquet: 'hyparquet/src/index.js',
  'hyparquet-writer': 'hyparquet-writer/src/index.js',
};

const common = {
  external: (id) =>
    id.startsWith('node:') || Object.keys(dependencies).some((name) => `${id}/`.startsWith(`${name}/`)),
  onwarn(warning) {
    if (['UNRESOLVED_IMPORT', 'MISSING_EXPORT'].includes(warning.code)) throw new Error(warning.message);
  },
};

export default [
  {
    ...common,
    input: { ...sources, ...(bin && { cli: 'bindings/entries/cli.ts' }) },
    output: {
      dir: 'dist',
      // Each file costs a cold start a round trip, so the core is one.
      manualChunks: { core: [sources.index] },
      chunkFileNames: ({ name }) => (name === 'core' ? 'core.js' : 'shared-[hash].js'),
      banner: ({ name }) => (name === 'cli' ? '#!/usr/bin/env node' : ''),
      hoistTransitiveImports: false,
      paths: PORTABLE_PATHS,
    },
    plugins: [
      edgeEntries(Object.keys(sources)),
      javascript(),
      linkKernels(),
      trimLoader(),
      markPure(),
      resolve(),
      asciiOnly(),
    ],
  },
  {
    ...common,
    input: Object.fromEntries(
      Object.entries(sources).map(([name, path]) => [name, path.replace(/ts$/, 'd.ts')]),
    ),
    output: { dir: 'dist', chunkFileNames: 'shared-[hash].d.ts' },
    plugins: [declarations(Object.values(sources)), dts()],
  },
];
