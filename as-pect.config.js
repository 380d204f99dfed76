export default {
  // Each entry is a compilation of several seconds, so all the specs are included in one.
  entries: ['assembly/__tests__/scaling.spec.ts'],
  include: ['assembly/__tests__/*.spec.ts'],
  disclude: [/node_modules/],
  instantiate: (memory, createImports, instantiate, binary) =>
    instantiate(binary, createImports({ env: { memory } })),
  outputBinary: false,
};
