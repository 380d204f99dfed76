import { Bucketizer, DataFrame, fromJSON, IDF, MinMaxScaler, Vectors } from 'cinderml';
import { expect, test } from 'vitest';
import { expectError } from '../../../support/library.js';

const columns = { inputCol: 'x', outputCol: 'y' };
const scaler = () =>
  new MinMaxScaler(columns).fit(DataFrame.fromColumns({ x: { size: 2, values: [1, 2, 3, 4] } }));

test('keeps infinities and -0, from an object or from text', () => {
  const splits = [-Infinity, -0, Infinity];
  const stage = new Bucketizer({ ...columns, splits });
  for (const saved of [stage.toJSON(), JSON.stringify(stage)]) {
    expect(fromJSON(saved)).toBeInstanceOf(Bucketizer);
    expect([fromJSON(saved).getSplits(), fromJSON(saved).uid]).toEqual([splits, stage.uid]);
  }
});

test('a model of many hashed features is small, and comes back exactly', () => {
  const x = [Vectors.sparse(2 ** 18, [5, 900], [1, 2]), Vectors.sparse(2 ** 18, [5], [1])];
  const model = new IDF(columns).fit(DataFrame.fromColumns({ x }));
  const text = JSON.stringify(model);
  expect(text.length).toBeLessThan(1000);
  expect(fromJSON(text).idf).toEqual(model.idf);
});

test.each([
  ['a newer format', (saved) => ({ ...saved, version: 2 }), 'UNSUPPORTED', /format 2.*Upgrade/],
  [
    'an unknown class',
    (saved) => ({ ...saved, class: 'constructor' }),
    'UNSUPPORTED',
    /no stage "constructor"/,
  ],
  ['other JSON', () => ({ stages: [] }), 'INVALID_MODEL', /toJSON/],
  ['text that is cut off', (saved) => JSON.stringify(saved).slice(0, -9), 'INVALID_MODEL', /cut off/],
  ['no learnt values', (saved) => ({ ...saved, learnt: undefined }), 'INVALID_MODEL', /no learnt values/],
  [
    'a value that is no number',
    (saved) => ({ ...saved, learnt: { ...saved.learnt, originalMin: [1, null] } }),
    'INVALID_MODEL',
    /originalMin/,
  ],
  [
    'lengths that differ',
    (saved) => ({ ...saved, learnt: { ...saved.learnt, originalMin: [1] } }),
    'INVALID_MODEL',
    /differ in length/,
  ],
  ['a bad parameter', (saved) => ({ ...saved, params: { min: 'low' } }), 'INVALID_PARAM', /min must be/],
  [
    'a bad input type',
    (saved) => ({ ...saved, inputs: [{ name: 'x', type: 'blob' }] }),
    'INVALID_MODEL',
    /inputs/,
  ],
  [
    'a vast filled array',
    (saved) => ({ ...saved, learnt: { $filled: { length: 2 ** 31, fill: 0, indices: [], values: [] } } }),
    'INVALID_MODEL',
    /filled/,
  ],
  ['endless nesting', (saved) => Object.assign(saved, { params: saved }), 'TOO_LARGE', /nested/],
])('refuses %s', (_, alter, code, message) => {
  expectError(() => fromJSON(alter(scaler().toJSON())), code, message);
});
