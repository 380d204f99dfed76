/** Provided by the build: see `scripts/inline-wasm.mjs`. */
declare module 'virtual:wasm' {
  export function getModule(): WebAssembly.Module;
}
