import resolve from '@rollup/plugin-node-resolve';
import typescript from '@rollup/plugin-typescript';
import { readFileSync } from 'node:fs';
import { dts } from 'rollup-plugin-dts';
import { inlineWasm } from './scripts/inline-wasm.mjs';

const { exports, dependencies = {} } = JSON.parse(readFileSync('package.json', 'utf8'));

// `cinderml/x` is built from `bindings/x/index.ts`. One build for all entries gives them one core.
const input = { index: 'bindings/index.ts' };
for (const [, entry] of Object.keys(exports).flatMap((path) => [...path.matchAll(/^\.\/(\w+)$/g)])) {
  input[entry] = `bindings/${entry}/index.ts`;
}
const external = (id) => id.startsWith('node:') || Object.hasOwn(dependencies, id);

export default [
  {
    input,
    external,
    output: { dir: 'dist', chunkFileNames: 'shared-[hash].js' },
    plugins: [inlineWasm(), resolve(), typescript({ noEmitOnError: true, noEmit: false, outDir: 'dist' })],
  },
  { input, external, output: { dir: 'dist', chunkFileNames: 'shared-[hash].d.ts' }, plugins: [dts()] },
];
