import { readFileSync } from 'node:fs';

const KERNELS = new URL('../build/kernels.wasm', import.meta.url);

/** A rollup and vitest plugin that provides `virtual:wasm`: the kernels, as base64 in the bundle. */
export const inlineWasm = () => ({
  name: 'inline-wasm',
  resolveId: (id) => (id === 'virtual:wasm' ? '\0wasm' : null),
  load: (id) =>
    id === '\0wasm'
      ? `export function getModule() {
  const text = atob('${readFileSync(KERNELS, 'base64')}');
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}`
      : null,
});
