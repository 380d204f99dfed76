// The learners that work another way once a stream is too long to keep.
import {
  CategoryImputer,
  DataFrame,
  Imputer,
  OutlierHandler,
  PCA,
  QuantileDiscretizer,
  RobustScaler,
  UnivariateFeatureSelector,
  Vectors,
  Word2Vec,
} from 'cinderml';
import { describe, expect, test } from 'vitest';
import { QuantileSketch } from '../../../bindings/stats/quantile-sketch.js';
import { quantileRank } from '../../../bindings/stats/quantiles.js';
import { StreamQuantiles } from '../../../bindings/stats/stream-quantiles.js';
import { BlockSearch } from '../../../bindings/linalg/block-search.js';
import { chiSquaredTest } from '../../../bindings/stats/chi-squared.js';
import { batchesOf, fitCounting, saved } from '../../support/batches.js';
import { assertSame } from '../../support/compare.js';
import { seeded } from '../../support/random.js';
import { expectRejection } from '../../support/rejection.js';

const COUNT = 150_000;
const random = seeded(1);
const ORDERS = Object.entries({
  random: () => random.normal(),
  ascending: (i) => i,
  descending: (i) => -i,
  'inward from both ends': (i) => (i % 2 ? 1 : -1) * (COUNT - i),
  'in a saw': (i) => (i % 4001) + i / COUNT,
  'with few values': () => random.below(5) - 2,
  'with zeros of both signs and infinities': () =>
    random.pick([0, -0, 0, Infinity, -Infinity, random.normal(), random.normal()]),
});
const PROBABILITIES = Array.from({ length: 41 }, (_, i) => i / 40);

/** Asserts that `value` lies within `error` of the rank that is wanted. */
function expectNear(sorted, probability, value, error) {
  const rank = quantileRank(probability, sorted.length);
  const reach = Math.floor(error * sorted.length);
  expect(value).toBeGreaterThanOrEqual(sorted[Math.max(0, rank - reach)]);
  expect(value).toBeLessThanOrEqual(sorted[Math.min(sorted.length - 1, rank + reach)]);
}

describe.each(ORDERS)('values %s', (_, valueAt) => {
  const values = Float64Array.from({ length: COUNT }, (_, i) => valueAt(i));
  const sorted = values.toSorted();
  // Sharing memory with so many columns leaves room for few values.
  const search = (error, probabilities) => {
    const quantiles = new StreamQuantiles(() => probabilities, error, 1e6);
    do values.forEach((value) => quantiles.addValue(value));
    while (quantiles.endPass());
    return quantiles.finish();
  };

  test('a sketch is small, and its bounds hold every rank', () => {
    const sketch = new QuantileSketch(0.01, 100);
    values.forEach((value) => sketch.add(value));
    sketch.seal();
    expect(sketch.summary.values.length).toBeLessThan(1000);
    const missed = sorted.findIndex((value, rank) => {
      const [low, high] = sketch.bounds(rank);
      return !(low <= value && value <= high);
    });
    expect(missed).toBe(-1);
  });

  test.each([0.001, 0.0001])('quantiles are within %d', (error) => {
    search(error, PROBABILITIES).forEach((value, i) => expectNear(sorted, PROBABILITIES[i], value, error));
  });

  test.each([[[0.75, 0.5, 0.25]], [PROBABILITIES], [Array.from({ length: 3000 }, (_, i) => i / 3000)]])(
    'quantiles are exact with no error allowed, case %#',
    (probabilities) => {
      expect(search(0, probabilities)).toEqual(
        probabilities.map((each) => sorted[quantileRank(each, COUNT)]),
      );
    },
  );
});

describe('quantiles of more values than are kept', () => {
  const rows = 2 ** 21 + 50_000;
  const x = new Float64Array(rows).map((_, row) => (row % 997 ? random.uniform() + row / rows : NaN));
  const frame = DataFrame.fromColumns({ x, v: { size: 1, values: x } });
  const batches = batchesOf(frame, 70_001);
  const sorted = x.filter((value) => !Number.isNaN(value)).sort();
  const stages = (relativeError) => [
    new Imputer({ inputCol: 'x', outputCol: 'y', strategy: 'median', relativeError }),
    new QuantileDiscretizer({ inputCol: 'x', outputCol: 'y', numBuckets: 4, relativeError }),
    new RobustScaler({ inputCol: 'v', outputCol: 'y', relativeError }),
  ];

  test('take one pass within relativeError', async () => {
    const fits = await Promise.all(stages(0.001).map((stage) => fitCounting(stage, batches)));
    expect(fits.map(({ passes }) => passes)).toEqual([1, 1, 1]);
    const [imputer, buckets, scaler] = fits.map(({ model }) => model);
    expectNear(sorted, 0.5, imputer.surrogateDF.column('x').get(0), 0.001);
    for (const i of [1, 2, 3]) expectNear(sorted, i / 4, buckets.getSplits()[i], 0.001);
    expectNear(sorted, 0.5, scaler.median.values[0], 0.001);
  });

  test('take two to be exact', async () => {
    for (const stage of [
      ...stages(0),
      new OutlierHandler({ inputCols: ['x'], method: 'iqr', action: 'clip' }),
    ]) {
      const { model, passes } = await fitCounting(stage, batches);
      expect([saved(model), passes]).toEqual([saved(stage.fit(frame)), 2]);
    }
  });
});

test('RobustScaler counts the zeros of sparse rows in every pass', async () => {
  const rows = Array.from({ length: 12_000 }, () => ({
    v: random.below(4)
      ? Vectors.sparse(1000, [3, 7], [random.normal(), random.uniform()])
      : Vectors.sparse(1000, [], []),
  }));
  const frame = DataFrame.fromRows(rows);
  const stage = new RobustScaler({ inputCol: 'v', outputCol: 'y', relativeError: 0 });
  const { model, passes } = await fitCounting(stage, batchesOf(frame, 500));
  expect([saved(model), passes]).toEqual([saved(stage.fit(frame)), 2]);
});

test('a mode is found that leads in no batch', async () => {
  const labels = Array.from({ length: 3000 }, (_, i) =>
    i % 3 ? `a label that is long, ${Math.floor(i / 3)}` : 'z',
  );
  const { model } = await fitCounting(
    new CategoryImputer({ inputCols: ['s'] }),
    batchesOf(DataFrame.fromColumns({ s: labels }), 3),
  );
  expect(model.surrogateDF.toRows()).toEqual([{ s: 'z' }]);
});

describe('selectors', () => {
  const [rows, size] = [5000, 30];
  const label = new Float64Array(rows).map(() => 7 - random.below(4));
  const values = new Float64Array(rows * size).map(() => random.below(4) - 1);
  const frame = DataFrame.fromColumns({ label, features: { size, values } });

  test('counts give the very p-values that a table does', () => {
    const [counting, whole] = [true, false].map((isStream) => {
      const running = chiSquaredTest(size, { isInMemory: !isStream });
      running.add([{ rows, size, values }, label]);
      return running.finish();
    });
    expect(counting).toEqual(whole);
  });

  test.each([
    ['categorical', 'categorical'],
    ['continuous', 'categorical'],
    ['continuous', 'continuous'],
  ])('%s slots and a %s label', async (featureType, labelType) => {
    const stage = new UnivariateFeatureSelector({ featureType, labelType, selectionThreshold: 9 });
    for (const length of [3, 700]) {
      const { model, passes } = await fitCounting(stage, batchesOf(frame, length));
      expect([model.selectedFeatures, passes]).toEqual([stage.fit(frame).selectedFeatures, 1]);
    }
  });

  test('a NaN label is named by its row in the stream', async () => {
    const bad = DataFrame.fromColumns({ label: label.with(1234, NaN), features: { size, values } });
    const stage = new UnivariateFeatureSelector({ featureType: 'categorical', labelType: 'categorical' });
    await expectRejection(
      stage.fitStream(() => batchesOf(bad, 100)),
      'INVALID_VALUE',
      /row 1234: The label is NaN/,
    );
  });
});

test.each([0, 2])(
  'Word2Vec counts a long text, and then takes a pass for each of %d epochs',
  async (maxIter) => {
    const word = () => `w${Math.floor(random.uniform() ** 3 * 400)}`;
    const words = Array.from({ length: 22_000 }, () => Array.from({ length: random.below(100) }, word));
    const frame = DataFrame.fromRows(words.map((each) => ({ words: each })));
    const stage = new Word2Vec({
      inputCol: 'words',
      outputCol: 'v',
      vectorSize: 3,
      windowSize: 1,
      minCount: 8000,
      maxSentenceLength: 9,
      maxIter,
    });
    const fractions = [];
    const { model, passes } = await fitCounting(stage, batchesOf(frame, 777), {
      onProgress: ({ fraction }) => fractions.push(fraction),
    });
    expect([saved(model), passes]).toEqual([saved(stage.fit(frame)), 1 + maxIter]);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  },
);

describe('PCA', () => {
  async function expectSameComponents(frame, k, length) {
    const stage = new PCA({ inputCol: 'v', outputCol: 'y', k });
    const { model, passes } = await fitCounting(stage, batchesOf(frame, length));
    assertSame(saved(model), saved(stage.fit(frame)), { tolerance: 1e-9 });
    return passes;
  }

  test('forms the matrix of a long stream whose mean drifts, in one pass', async () => {
    const values = new Float64Array(2_500_000).map((_, i) => random.normal() * (1 + (i % 10)) + i / 1e5);
    expect(await expectSameComponents(DataFrame.fromColumns({ v: { size: 10, values } }), 3, 9999)).toBe(1);
  });

  test('reads a long stream of wide vectors several times', async () => {
    const size = 4100;
    const values = new Float64Array(size * 1100).map((_, i) => 5 + random.normal() / (1 + (i % size)));
    const passes = await expectSameComponents(DataFrame.fromColumns({ v: { size, values } }), 2, 100);
    expect(passes).toBeGreaterThan(2);
    expect(passes).toBeLessThan(12);
  });
});

describe('a block search', () => {
  test.each([
    ['close values', (i) => 1 / (1 + i / 100), 3],
    ['a repeated value', (i) => (i < 4 ? 2 : 1 / i), 5],
    ['fewer directions than k', (i) => (i < 2 ? 2 - i : 0), 4],
    ['values far apart', (i) => 10 ** -(2 * i), 4],
  ])('finds %s', (_, valueAt, k) => {
    const diagonal = Float64Array.from({ length: 500 }, (_, i) => valueAt(i));
    const search = new BlockSearch(diagonal.length, k);
    do search.add((vectors) => vectors.map((vector) => vector.map((value, i) => value * diagonal[i])));
    while (search.endPass());
    assertSame(
      search.pairs.map(({ value }) => value),
      [...diagonal.subarray(0, k)],
    );
    for (const { value, vector } of search.pairs)
      expect(Math.hypot(...vector.map((each, i) => each * (diagonal[i] - value)))).toBeLessThan(1e-11);
  });
});
