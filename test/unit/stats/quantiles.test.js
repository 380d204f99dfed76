// Selection gives what sorting gives, whatever the data and whether or not the sample misleads.
import { describe, expect, test } from 'vitest';
import { NumberColumn } from '../../../bindings/columns/number-column.js';
import { quantileRank, quantiles } from '../../../bindings/stats/quantiles.js';
import { orderStatistics } from '../../../bindings/wasm/quantiles.js';
import { seeded } from '../../support/random.js';

const random = seeded(1);
const SHAPES = {
  normal: () => random.normal(),
  ascending: (row) => row,
  descending: (row) => -row,
  constant: () => 7,
  periodic: (row) => row % 94,
  'two values': () => random.below(2),
  'mostly one value': () => (random.below(10) ? 3 : random.normal()),
  'signed zeros': () => random.pick([-1, -0, -0, 0, 0, 1]),
  infinities: () => random.pick([-Infinity, Infinity, NaN, random.normal()]),
  'nearly all NaN': (row) => (row % 9001 === 0 ? row : NaN),
};
const evenly = (steps) => Array.from({ length: steps + 1 }, (_, step) => step / steps);
const PROBABILITIES = [[0.5], [0.75, 0.25, 0.75, 1, 0], [0.499, 0.5, 0.501], evenly(10), evenly(1000)];

const columnOf = (values, validity) => new NumberColumn('double', values, validity);

function bySorting(values, probabilities) {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  return sorted.length === 0 ? [] : probabilities.map((each) => sorted[quantileRank(each, sorted.length)]);
}

describe.each(Object.entries(SHAPES))('%s', (_, valueAt) => {
  test.each([1, 2, 13, 1000, 8192, 16385, 100_001])('%i values', (count) => {
    const values = new Float64Array(count).map((__, row) => valueAt(row));
    const given = values.slice();
    for (const each of PROBABILITIES)
      expect(quantiles([columnOf(values)], each)).toEqual(bySorting(given, each));
    expect(values.every((value, row) => Object.is(value, given[row]))).toBe(true);
  });
});

test('the rank is the least that covers the probability', () => {
  expect([0, 0.25, 0.26, 0.5, 0.51, 1].map((each) => quantileRank(each, 4))).toEqual([0, 0, 1, 1, 2, 3]);
});

test('parts of any storage count as one column, without their nulls', () => {
  const parts = [Float64Array, Int32Array, Uint8Array, Float32Array].map((Kind, i) => {
    const length = [30_000, 0, 7, 20_001][i];
    const validity = new Uint8Array(length).map(() => random.below(2));
    return columnOf(
      new Kind(length).map((_, row) => (validity[row] ? random.below(200) : 255)),
      validity,
    );
  });
  const all = Float64Array.from(parts.flatMap((part) => [...part.toDoubles()]));
  for (const each of PROBABILITIES) expect(quantiles(parts, each)).toEqual(bySorting(all, each));
});

test('no values give no quantiles', () => {
  expect(quantiles([], [0.5])).toEqual([]);
  expect(quantiles([columnOf(new Float64Array(20_000), new Uint8Array(20_000))], [0.5])).toEqual([]);
});

describe('a misleading sample', () => {
  const COUNT = 100_000;

  /** Ascending values, but with `sampled(row)` in each row that the sample reads. */
  function misleading(sampled) {
    const values = new Float64Array(COUNT).map((_, row) => row);
    const rows = [];
    const watched = new Proxy(new Uint8Array(COUNT).fill(1), { get: (_, row) => rows.push(Number(row)) });
    const stop = () => expect.fail('sampled');
    expect(() => orderStatistics([{ values, validity: watched }], stop)).toThrow('sampled');
    expect(rows.length).toBeLessThan(COUNT / 10);
    for (const row of rows) values[row] = sampled(row);
    return values;
  }

  test.each([
    ['misses the rank', (row) => -row],
    ['keeps more than there is room for', (row) => (row < COUNT / 2 ? -1 : COUNT)],
  ])('%s', (_, sampled) => {
    const values = misleading(sampled);
    expect(quantiles([columnOf(values)], [0.5])).toEqual(bySorting(values, [0.5]));
  });
});
