/** Provided by the build: see `scripts/inline-wasm.mjs`. */
declare module 'virtual:wasm' {
  /** The module that owns the memory, as text for `unpack`. It has every kernel, unless the build split them off. */
  export const MAIN: string;
}

declare module 'virtual:shared-wasm' {
  /** `assembly/shared.ts`, which imports a shared memory. */
  export const SHARED: string;
}
