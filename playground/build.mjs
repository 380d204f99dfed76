// Bundles the playground into a few static files.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import resolve from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';
import ts from 'typescript';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const SAMPLES = [
  '../node_modules/vega-datasets/data/penguins.json',
  '../examples/edge-function/customers.csv',
  '../examples/edge-function/spark-model.zip',
];

/** Types are only stripped here. `npm run typecheck` checks them. */
const stripTypes = {
  name: 'strip-types',
  resolveId: (id, importer) =>
    importer?.endsWith('.ts') && id.startsWith('.') ? join(dirname(importer), id.replace(/js$/, 'ts')) : null,
  transform(source, fileName) {
    if (!fileName.endsWith('.ts')) return null;
    const compilerOptions = { target: 'ES2022', module: 'ES2022', verbatimModuleSyntax: true };
    return ts.transpileModule(source, { fileName, compilerOptions }).outputText;
  },
};

const embed = (name, value) => ({
  name: 'embed',
  resolveId: (id) => (id === name ? `\0${name}` : null),
  load: (id) => (id === `\0${name}` ? `export default ${JSON.stringify(value)};` : null),
});

async function bundle(input, plugins) {
  const build = await rollup({
    input: here(input),
    plugins: [...plugins, stripTypes, resolve({ browser: true })],
    onwarn(warning) {
      if (['UNRESOLVED_IMPORT', 'MISSING_EXPORT'].includes(warning.code)) throw new Error(warning.message);
    },
  });
  const { output } = await build.generate({ format: 'iife', inlineDynamicImports: true });
  return output[0].code;
}

/**
 * The site, as a Map of file name to content, with the cinderml that the file `importer` would import.
 * The Worker and the samples are inside page.js, since the page's policy lets it fetch nothing.
 */
export async function buildPlayground(importer = import.meta.url) {
  const find = createRequire(importer).resolve;
  const library = { name: 'library', resolveId: (id) => (/^cinderml(\/|$)/.test(id) ? find(id) : null) };
  const samples = SAMPLES.map((path) => [basename(path), readFileSync(here(path), 'base64')]);
  const page = await bundle('page/main.ts', [
    embed('embedded:worker', await bundle('worker/main.ts', [library])),
    embed('embedded:samples', Object.fromEntries(samples)),
  ]);
  const copied = ['index.html', 'style.css'].map((name) => [name, readFileSync(here(name), 'utf8')]);
  return new Map([...copied, ['page.js', page]]);
}
