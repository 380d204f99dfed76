import { DataFrame, fromJSON, Pipeline, suggestPipeline, Vectors } from 'cinderml';
import { describe, expect, test } from 'vitest';

const ROWS = 300;
const times = (cell, rows = ROWS) => Array.from({ length: rows }, (_, i) => cell(i));
const holed = (cell) => (i) => (i % 11 === 3 ? null : cell(i));
const amount = (i) => ((i * 37) % 101) / 4;
const WORDS = 'the quick brown fox jumps over a lazy dog near café Zürich'.split(' ');
const sentence = (i) => times((k) => WORDS[(i * (k + 1) + (i >> k)) % WORDS.length], 7).join(' ');

/** A table from `name: [type, cell]`. */
function tableOf(columns, rows = ROWS) {
  const entries = Object.entries(columns);
  return DataFrame.fromRows(
    times((i) => Object.fromEntries(entries.map(([name, [, cell]]) => [name, cell(i)])), rows),
    entries.map(([name, [type]]) => [name, type]),
  );
}

const fit = (frame, options) => suggestPipeline(frame, options).fit(frame);
const classesOf = (pipeline) => pipeline.stages.map((stage) => stage.toJSON().class);
const columnsRead = (model) => model.toJSON().inputs.map(({ name }) => name);
const featuresOf = (model, frame, name = 'features') => model.transform(frame).column(name).toMatrix();

/** For each kind of column: its type, its cells and the number of slots that it gives. */
const USED = {
  'numbers with NaN': ['double', (i) => (i % 7 ? amount(i) : NaN), 1],
  'numbers with infinities': ['double', (i) => (i % 7 ? amount(i) : -Infinity), 1],
  floats: ['float', amount, 1],
  bigints: ['bigint', (i) => 2n ** 60n + BigInt(i % 9) * 2n ** 40n, 1],
  'numbers as text, some blank': ['string', (i) => (i % 50 ? String(amount(i)) : ' '), 1],
  'numbers as text, some words': ['string', (i) => (i % 50 ? String(amount(i)) : 'unknown'), 1],
  booleans: ['boolean', (i) => i % 3 === 0, 1],
  dates: ['date', (i) => new Date(i * 864e5), 3],
  timestamps: ['timestamp', (i) => new Date(i * 25 * 36e5), 4],
  categories: ['string', (i) => 'abc'[i % 3], 3],
  'a mark or null': ['string', () => 'Y', 1],
  'codes with leading zeros': ['string', (i) => `0${i % 4}1`, 4],
  'many categories': ['string', (i) => `c${i % 120}`, 256],
  'free text': ['string', sentence, WORDS.length],
  'text without spaces': ['string', (i) => times((k) => '天地玄黄宇宙洪荒'[(i >> k) % 8], 14).join(''), 8],
  tokens: ['array<string>', (i) => ['abc'[i % 3], 'z'], 5],
  'arrays of numbers': ['array<double>', (i) => [amount(i), i % 5 ? i : null, null], 2],
  'dense vectors': ['vector', (i) => Vectors.dense([amount(i), -i]), 2],
  'sparse vectors': ['vector', (i) => Vectors.sparse(50, [i % 50], [i + 1]), 50],
};

describe.each(Object.entries(USED))('a column of %s', (_, [type, cell, slots]) => {
  test.each(['x', 'a.b `c` #1', '__proto__', ''])(
    'called %j gives finite features, nulls included',
    (name) => {
      const frame = tableOf({ [name]: [type, holed(cell)] });
      const { rows, size, values } = featuresOf(fit(frame), frame);
      expect([rows, size]).toEqual([ROWS, slots]);
      expect(values.every(Number.isFinite)).toBe(true);
      expect(new Set(values).size).toBeGreaterThan(1);
    },
  );

  test('takes a null later, in a saved model, where training had none', () => {
    const frame = tableOf({ x: [type, cell], y: ['double', amount] });
    const model = fromJSON(JSON.stringify(fit(frame)));
    const byRow = model.transformRow({ x: null, y: null }).features.toArray();
    const later = tableOf({ x: [type, () => null], y: ['double', () => null] }, 1);
    expect(Array.from(byRow).every(Number.isFinite)).toBe(true);
    expect(Array.from(featuresOf(model, later).values)).toEqual(Array.from(byRow));
  });
});

test.each([
  ['PassengerId', 'int', (i) => 7 * i + 100],
  ['row', 'double', (i) => i + 1],
  ['shuffled', 'int', (i) => 1000 + ((i * 7) % ROWS)],
  ['customer', 'string', (i) => `${i}-VHVEG`],
  ['account', 'string', (i) => `1234567890123456789012${i}`],
  ['Name', 'string', (i) => `Family${i}, Mr. Owen Harris`],
  ['ticket', 'string', (i) => `PC ${i % 250}`],
  ['constant', 'double', holed(() => 4)],
  ['same', 'string', () => 'a'],
  ['nulls', 'string', () => null],
  ['nans', 'double', () => NaN],
  ['rare', 'double', (i) => (i < 2 ? i : null)],
  ['ragged', 'array<double>', (i) => times(Number, i % 3)],
  ['sizes', 'vector', (i) => Vectors.dense(times(Number, 1 + (i % 3)))],
  ['${x}', 'boolean', (i) => i % 2 === 0],
  ['KEPT', 'boolean', (i) => i % 2 === 0],
])('%s is left out', (name, type, cell) => {
  expect(columnsRead(fit(tableOf({ [name]: [type, cell], kept: ['double', amount] })))).toEqual(['kept']);
});

test.each([
  ['year', (i) => 1700 + i],
  ['amount_paid', (i) => (i * 7919) % 10007],
])('%s is kept though its whole numbers all differ', (name, cell) => {
  expect(columnsRead(fit(tableOf({ [name]: ['int', cell] })))).toEqual([name]);
});

test('a code that repeats is a category, not a quantity', () => {
  const frame = tableOf({ store_id: ['int', (i) => i % 4], userId: ['int', (i) => i % 120] });
  const { size, values } = featuresOf(fit(frame), frame);
  expect(size).toBe(4 + 256);
  expect(new Set(values)).toEqual(new Set([0, 1]));
});

test('numbers get the median and are standardized, and an unseen label is zeros', () => {
  const frame = DataFrame.fromRows([1, 2, null, 7, 2].map((x, i) => ({ x, colour: i < 3 ? 'red' : 'blue' })));
  const pipeline = suggestPipeline(frame);
  expect(pipeline).toBeInstanceOf(Pipeline);
  expect(pipeline.stages.at(-1).getOutputCol()).toBe('features');
  const [x, ...colour] = pipeline.fit(frame).transformRow({ x: null, colour: 'green' }).features.toArray();
  expect(x).toBeCloseTo((2 - 2.8) / Math.sqrt(5.7), 12);
  expect(colour).toEqual([0, 0]);
});

test('sparse vectors stay sparse, and zeros stay zeros', () => {
  const sparse = tableOf({ v: ['vector', (i) => Vectors.sparse(1e5, [i], [3])], x: ['double', amount] });
  expect(fit(sparse).transform(sparse).column('features').toCsr().values.length).toBeLessThanOrEqual(
    2 * ROWS,
  );
  const pixels = tableOf(
    Object.fromEntries(times((k) => [`p${k}`, ['int', (i) => (i % 9 === k ? 255 : 0)]], 9)),
  );
  expect(new Set(featuresOf(fit(pixels), pixels).values)).toEqual(new Set([0, 1]));
});

test('the label is no feature, is indexed if it is text, and may be absent or new later', () => {
  const frame = tableOf({ x: ['double', amount], y: ['string', (i) => (i % 3 ? 'no' : 'yes')] });
  const model = fit(frame, { label: 'y' });
  expect(model.transformRow({ x: 1, y: 'yes' })).toMatchObject({ label: 1, features: { size: 1 } });
  expect(model.transformRow({ x: 1, y: 'maybe' }).label).toBe(2);
  expect(model.transformRow({ x: 1 }).features.size).toBe(1);
  expect(classesOf(suggestPipeline(frame, { label: 'x' }))).not.toContain('Imputer');
});

test('new columns take names that are free, whatever the case', () => {
  const numbers = ['features', 'x', 'X_filled', 'numbers'].map((name) => [name, ['double', amount]]);
  const frame = tableOf({ ...Object.fromEntries(numbers), label: ['string', (i) => 'ab'[i % 2]] });
  const { columns } = fit(frame, { label: 'label' }).transform(frame);
  expect(columns.at(-1)).toBe('features_2');
  expect(columns).toContain('label_index');
  expect(new Set(columns.map((name) => name.toLowerCase())).size).toBe(columns.length);
});

test('it says why it has nothing to propose', () => {
  const frame = tableOf({ id: ['int', Number], one: ['int', () => 1] });
  expect(() => suggestPipeline(frame)).toThrow('"id" is an identifier, "one" is constant');
  expect(() => suggestPipeline(frame.limit(0))).toThrow('no rows');
  expect(() => suggestPipeline(frame, { label: 'onee' })).toThrow('Did you mean "one"?');
  expect(() => suggestPipeline(frame, { lable: 'one' })).toThrow('no option "lable"');
  expect(() => suggestPipeline([])).toThrow('Expected a DataFrame');
});
