import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { inlineWasm } from './scripts/inline-wasm.mjs';

const bindings = fileURLToPath(new URL('bindings', import.meta.url));

export default defineConfig({
  plugins: [inlineWasm()],
  resolve: {
    alias: [
      { find: /^cinderml$/, replacement: `${bindings}/index.ts` },
      { find: /^cinderml\/(\w+)$/, replacement: `${bindings}/$1/index.ts` },
    ],
  },
  // The timeout only catches a hang: speed is for the benchmarks.
  test: { include: ['test/**/*.test.js'], isolate: false, testTimeout: 120_000 },
});
