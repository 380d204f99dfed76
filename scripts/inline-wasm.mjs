import { readFileSync } from 'node:fs';

export const readKernels = (name = 'kernels') =>
  readFileSync(new URL(`../build/${name}.wasm`, import.meta.url));

/**
 * Bytes as ASCII, which `bindings/wasm/unpack.ts` reads: one of 86 characters for each, after a `%` or `&`
 * for the second or third 86. A byte always gives the same text, so this gzips a quarter smaller than
 * base64. Adding 8 brings the prefixes of SIMD and bulk-memory instructions into the first 86.
 */
function pack(bytes) {
  const shifted = Array.from(bytes, (byte) => (byte + 8) % 256);
  return shifted.map((n) => ['', '%', '&'][Math.floor(n / 86)] + String.fromCharCode(40 + (n % 86))).join('');
}

/** What each virtual module exports. The kernels for shared memory are apart, to keep them out of the core's file. */
const CONTENTS = {
  'virtual:wasm': (modules) => modules ?? { MAIN: readKernels() },
  'virtual:shared-wasm': () => ({ SHARED: readKernels('shared') }),
};

/** A rollup and vitest plugin that provides the virtual modules. `virtual:wasm` has an export for each of `modules`. */
export const inlineWasm = (modules) => ({
  name: 'inline-wasm',
  resolveId: (id) => (Object.hasOwn(CONTENTS, id) ? `\0${id}` : null),
  load: (id) =>
    id.startsWith('\0virtual:')
      ? Object.entries(CONTENTS[id.slice(1)](modules))
          .map(([name, bytes]) => `export const ${name} = ${JSON.stringify(pack(bytes))};`)
          .join('\n')
      : null,
});
