import { resolve } from 'node:path';
import { inlineWasm, readKernels } from '../inline-wasm.mjs';
import { splitKernels } from './split-kernels.mjs';

export const INSTANCE = resolve('bindings/wasm/instance.ts');

const USE = /(?<![\w.])((?:\w+\.)*kernels)\.(\w+)/g;
const OTHER_USE = /\bkernels\[|(?<!\{ memory )\} = (\w+\.)*kernels\b|withKernels\(\((?!kernels\b|_|\))/;

/**
 * Rollup plugins that inline each kernel as a module of its own, which `kernels.name` links on first use.
 * A bundler then drops the kernels that a program never calls, and a runtime never compiles them.
 */
export function linkKernels() {
  const { main, kernels } = splitKernels(readKernels());
  const modules = Object.entries(kernels).map(([name, bytes]) => [`${name}Module`, bytes]);
  const linker = {
    name: 'link-kernels',
    transform(code, id) {
      if (!id.startsWith(resolve('bindings/wasm'))) return null;
      if (OTHER_USE.test(code)) this.error('Write `kernels.name`: it is the only use that the build links.');
      const linked = code.replace(USE, (use, owner, name) =>
        Object.hasOwn(kernels, name)
          ? `(${use} ?? linkKernel(${owner}, kernelModules.${name}Module).${name})`
          : use,
      );
      if (linked === code) return null;
      return `import { link as linkKernel } from ${JSON.stringify(INSTANCE)};\nimport * as kernelModules from 'virtual:wasm';\n${linked}`;
    },
  };
  return [inlineWasm({ MAIN: main, ...Object.fromEntries(modules) }), linker];
}
