import { INSTANCE } from './link-kernels.mjs';

/** How each export condition's runtime imports a compiled module. */
const WASM_IMPORTS = { workerd: '../kernels.wasm', 'edge-light': '../kernels.wasm?module' };
const PREFIX = '\0edge:';

/**
 * A rollup plugin that writes `<condition>/<entry>.js` for runtimes that may not compile bytes. Each hands the
 * core a compiled module and re-exports the ordinary entry, so all conditions share one core.
 */
export const edgeEntries = (entries) => ({
  name: 'edge-entries',
  buildStart() {
    for (const condition of Object.keys(WASM_IMPORTS)) {
      this.emitFile({ type: 'chunk', id: PREFIX + condition, fileName: `${condition}/kernels.js` });
      for (const entry of entries) {
        const source = `import './kernels.js';\nexport * from '../${entry}.js';\n`;
        this.emitFile({ type: 'asset', fileName: `${condition}/${entry}.js`, source });
      }
    }
  },
  resolveId(id) {
    if (id.startsWith(PREFIX)) return id;
    return Object.values(WASM_IMPORTS).includes(id) ? { id, external: 'absolute' } : null;
  },
  load: (id) =>
    id.startsWith(PREFIX)
      ? `import compiled from '${WASM_IMPORTS[id.slice(PREFIX.length)]}';
import { usePrecompiled } from ${JSON.stringify(INSTANCE)};

usePrecompiled(compiled);`
      : null,
});
