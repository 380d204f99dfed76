import { instantiateSync } from '@assemblyscript/loader';
import { MAIN } from 'virtual:wasm';
import type * as Exports from '../../build/kernels.js';
import { CinderError } from '../base/errors.js';
import { unpack } from './unpack.js';

/** The exports of `assembly/index.ts`, as the compiler declares them. */
export type Kernels = typeof Exports;

const compiled = new Map<string, WebAssembly.Module>();

/** Instantiates an inlined module, which is compiled once, on first use. */
function start(packed: string, env = {}): WebAssembly.Exports {
  try {
    if (!compiled.has(packed)) compiled.set(packed, new WebAssembly.Module(unpack(packed)));
    // The loader's own `exports` wrap each function in a closure, so kernels are called directly.
    return instantiateSync(compiled.get(packed)!, { env }).instance.exports;
  } catch (cause) {
    const reason =
      `The WebAssembly kernels could not start (${String(cause)}). They need a runtime with ` +
      `WebAssembly SIMD and, in a page with a Content-Security-Policy, 'wasm-unsafe-eval'. ` +
      `For an edge runtime, bundle with the export condition 'workerd' or 'edge-light'.`;
    throw new CinderError('WASM_UNAVAILABLE', reason, { cause });
  }
}

/** A new instance with its own memory. */
export function instantiate(): Kernels {
  return { ...start(MAIN) } as unknown as Kernels;
}

/** Adds a kernel that the build split off. The build also puts a call to this before each use of one. */
export function link(kernels: Kernels, packed: string): Kernels {
  return Object.assign(kernels, start(packed, { memory: kernels.memory }));
}

/** Edge runtimes may not compile bytes, so their entries pass `kernels.wasm` here, with every kernel in it. */
export function usePrecompiled(module: WebAssembly.Module): void {
  compiled.set(MAIN, module);
}
