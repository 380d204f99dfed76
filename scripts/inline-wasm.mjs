import { readFileSync } from 'node:fs';

export const readKernels = () => readFileSync(new URL('../build/kernels.wasm', import.meta.url));

/**
 * Bytes as ASCII, which `bindings/wasm/unpack.ts` reads: one of 86 characters for each, after a `%` or `&`
 * for the second or third 86. A byte always gives the same text, so this gzips a quarter smaller than
 * base64. Adding 8 brings the prefixes of SIMD and bulk-memory instructions into the first 86.
 */
function pack(bytes) {
  const shifted = Array.from(bytes, (byte) => (byte + 8) % 256);
  return shifted.map((n) => ['', '%', '&'][Math.floor(n / 86)] + String.fromCharCode(40 + (n % 86))).join('');
}

/** A rollup and vitest plugin that provides `virtual:wasm`, with an export for each of `modules`. */
export const inlineWasm = (modules) => ({
  name: 'inline-wasm',
  resolveId: (id) => (id === 'virtual:wasm' ? '\0wasm' : null),
  load: (id) =>
    id === '\0wasm'
      ? Object.entries(modules ?? { MAIN: readKernels() })
          .map(([name, bytes]) => `export const ${name} = ${JSON.stringify(pack(bytes))};`)
          .join('\n')
      : null,
});
