// The lint rules that hold the source's structure, given code that breaks it. No file is written.
import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const RULES = ['structure/layers', 'structure/no-circle', 'no-restricted-syntax'];
const [LAYERS, CIRCLE, STATE] = RULES;

const eslint = new ESLint({ cwd: fileURLToPath(new URL('../..', import.meta.url)) });

/** The rules of structure that this code breaks, if it stands in that file of `bindings/`. */
async function brokenBy(file, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `bindings/${file}` });
  expect(messages.filter(({ ruleId }) => !ruleId)).toEqual([]);
  return messages.map(({ ruleId }) => ruleId).filter((rule) => RULES.includes(rule));
}

const IMPORTS = [
  "import { A } from 'PATH';",
  "import type { A } from 'PATH';",
  "import { type A } from 'PATH';",
  "import 'PATH';",
  "export { A } from 'PATH';",
  "export type { A } from 'PATH';",
  "export * from 'PATH';",
  "export const load = (): unknown => import('PATH');",
  "export type A = import('PATH').A;",
];

test.each(IMPORTS)('only a layer that comes before may be named in %s', async (form) => {
  const from = (file, path) => brokenBy(file, form.replace('PATH', path));
  expect(await from('types/new.ts', '../frame/data-frame.js')).toEqual([LAYERS]);
  expect(await from('ml/stage/new.ts', '../features/index.js')).toEqual([LAYERS]);
  expect(await from('plan/new.ts', '../frame/data-frame.js')).toEqual([]);
});

test('a file must be in a layer', async () => {
  expect(await brokenBy('utilities/new.ts', 'export const one = 1;')).toEqual([LAYERS]);
});

test.each(IMPORTS)('no circle may be closed by %s', async (form) => {
  const from = (file) => brokenBy(file, form.replace('PATH', './pipeline.js'));
  expect(await from('ml/stage/stage.ts')).toEqual([CIRCLE]);
  expect(await from('ml/stage/new.ts')).toEqual([]);
});

test('a circle is found through other files, and through their type imports', async () => {
  // Only types are imported from spark-form.ts, and not by pipeline.ts itself.
  expect(await brokenBy('ml/stage/spark-form.ts', "import './pipeline.js';")).toEqual([CIRCLE]);
});

test.each([
  'let count = 0;',
  'export let count = 0;',
  'var count;',
  'const cache = new Map<string, number>();',
  'export const cache = new WeakMap();',
  'const seen: string[] = [];',
  'const byName = {};',
])('a module may not keep state as in %s', async (code) => {
  expect(await brokenBy('plan/new.ts', code)).toEqual([STATE]);
  expect(await brokenBy('wasm/workspace.ts', code)).toEqual([]);
});

test.each([
  "const WORDS = new Set(['a']);",
  'export const SIZES = [1, 2];',
  'export function count(): number { let total = 0; const seen = new Set(); return ++total + seen.size; }',
])('%s is no state of a module', async (code) => {
  expect(await brokenBy('plan/new.ts', code)).toEqual([]);
});
