import assert from 'node:assert/strict';
import { DataFrame, fromJSON, RFormula, Vectors } from 'cinderml';
import { bytesOf, mutateBytes } from '../mutate.mjs';

const NAMES = ['y', 'a', 'b', 'c', 'd', 'v', 'constructor', '__proto__'];
const ROWS = [
  ['no', 1, 0, 'u', 'p', Vectors.dense([1, 2]), 5, 'x'],
  ['yes', 2.5, -1, 'v', '__proto__', Vectors.sparse(2, [1], [3]), 6, 'x'],
  ['yes', -3, 4, 'é', 'p', Vectors.dense([0, 0]), 7, 'z'],
].map((cells) => Object.fromEntries(NAMES.map((name, i) => [name, cells[i]])));
const frame = DataFrame.fromRows(ROWS);

export const samples = () => [
  'y ~ a + b:c - 1',
  'a~(b+c+d)^2-b:c',
  'constructor ~ . - v + 0',
  '~ a*b*(c - (d + 1)) + v',
  'v ~ .:a + constructor',
];
const TERMS = '+a +c -b :d :a *c *b +. :. -c:d +(a+b)^3 *(c+d) :(1+a) +0 -1 +constructor +v -(a-.)'.split(
  ' ',
);
export const words = [...TERMS, '^2', '^9', '(', ')', '~', '.'];

/** Most altered bytes break the grammar, so half of the inputs only gain terms. */
export function mutate(sample, random, others) {
  const longer = sample + Array.from({ length: random.below(5) }, () => random.pick(TERMS)).join('');
  return random.below(2) ? bytesOf(longer) : mutateBytes(longer, random, others, words);
}

export function run(bytes) {
  const model = new RFormula({ formula: new TextDecoder().decode(bytes) }).fit(frame);
  const keys = model.resolvedFormula.terms.map((term) => String(term.toSorted()));
  assert.equal(new Set(keys).size, keys.length);
  const valuesOf = ({ features, label }) => [features.toArray().map((value) => value + 0), label];
  const loaded = fromJSON(JSON.stringify(model));
  assert.deepEqual(
    model.transform(frame).toRows().map(valuesOf),
    ROWS.map((row) => valuesOf(loaded.transformRow(row))),
  );
}
