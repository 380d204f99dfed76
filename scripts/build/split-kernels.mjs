import binaryen from 'assemblyscript/binaryen';

const IN_MAIN = ['memory', 'heapBase'];

/** A copy of a module without these exports, and whatever only they use. */
function without(bytes, names) {
  const module = binaryen.readBinary(bytes);
  module.setFeatures(binaryen.Features.All);
  for (const name of names) module.removeExport(name);
  module.runPasses(['remove-unused-module-elements']);
  const kept = module.emitBinary();
  module.dispose();
  return kept;
}

/** A copy that imports its memory, and leaves the static data to that memory's owner. */
function withImportedMemory(bytes) {
  const text = binaryen.readBinary(bytes).emitText();
  if (/^ \((start |global \S+ \(mut )/m.test(text))
    throw new Error('Kernels are instantiated one by one, so they cannot share a variable or start-up code.');
  const [memory] = /^ \(memory .*/m.exec(text);
  const edited = text
    .replace(/^ \((memory|data) .*\n/gm, '')
    .replace('(module', () => `(module (import "env" "memory"${memory})`);
  return without(binaryen.parseText(edited).emitBinary(), IN_MAIN);
}

/** Splits the compiled module into `main`, with the memory and its static data, and a module for each kernel. */
export function splitKernels(bytes) {
  const exports = WebAssembly.Module.exports(new WebAssembly.Module(bytes));
  const names = exports.map(({ name }) => name).filter((name) => !IN_MAIN.includes(name));
  const importing = withImportedMemory(bytes);
  const allBut = (name) => names.filter((other) => other !== name);
  return {
    main: without(bytes, names),
    kernels: Object.fromEntries(names.map((name) => [name, without(importing, allBut(name))])),
  };
}
