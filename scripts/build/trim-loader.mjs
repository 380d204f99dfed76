const WRAPPING = 'postInstantiate(extended, instance)';

/**
 * A rollup plugin that keeps @assemblyscript/loader from wrapping an instance's exports. The wrappers are for
 * managed objects, which the kernels do not have, and would add almost 2 kB to every user's bundle.
 */
export const trimLoader = () => ({
  name: 'trim-loader',
  transform(code, id) {
    if (!/@assemblyscript[\\/]loader/.test(id)) return null;
    if (!code.includes(WRAPPING)) this.error('The loader has changed: see what it now wraps.');
    return code.replaceAll(`= ${WRAPPING}`, '= instance.exports');
  },
});
