/** Pairs of what to find in the loader and what to put in its place. */
const CUTS = [
  // The wrappers are for managed objects, which the kernels do not have, and would add almost 2 kB to every bundle.
  [/= postInstantiate\(extended, instance\)/g, '= instance.exports'],
  // Every runtime that we support has this, and no bundler can drop an assignment to it.
  [/^Object\.hasOwn = [^]*?^\};?$/m, ''],
];

/** A rollup plugin that leaves out the parts of @assemblyscript/loader that we have no use for. */
export const trimLoader = () => ({
  name: 'trim-loader',
  transform(code, id) {
    if (!/@assemblyscript[\\/]loader/.test(id)) return null;
    return CUTS.reduce((text, [pattern, replacement]) => {
      if (text.search(pattern) < 0) this.error(`The loader has changed: it has no ${pattern}.`);
      return text.replace(pattern, replacement);
    }, code);
  },
});
