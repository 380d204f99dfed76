import { instantiateSync } from '@assemblyscript/loader';
import { getModule } from 'virtual:wasm';
import type * as Exports from '../../build/kernels.js';
import { CinderError } from '../errors/cinder-error.js';

/** The exports of `assembly/index.ts`, as the compiler declares them. */
export type Kernels = typeof Exports;

let compiled: WebAssembly.Module | undefined;

/** A new instance with its own memory. The module is compiled once, on first use. */
export function instantiate(): Kernels {
  try {
    compiled ??= getModule();
    // The loader's own `exports` wrap each function in a closure, so kernels are called directly.
    return instantiateSync(compiled, {}).instance.exports as unknown as Kernels;
  } catch (cause) {
    const reason =
      `The WebAssembly kernels could not start (${String(cause)}). They need a runtime with ` +
      `WebAssembly SIMD and, in a page with a Content-Security-Policy, 'wasm-unsafe-eval'.`;
    throw new CinderError('WASM_UNAVAILABLE', reason, { cause });
  }
}
