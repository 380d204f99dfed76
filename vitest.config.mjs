import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { inlineWasm } from './scripts/inline-wasm.mjs';

const entries = fileURLToPath(new URL('bindings/entries', import.meta.url));

export default defineConfig({
  plugins: [inlineWasm()],
  resolve: {
    alias: [
      { find: /^cinderml$/, replacement: `${entries}/index.ts` },
      { find: /^cinderml\/(\w+)$/, replacement: `${entries}/$1.ts` },
    ],
  },
  // The timeout only catches a hang: speed is for the benchmarks.
  test: { include: ['test/**/*.test.js'], isolate: false, testTimeout: 120_000 },
});
