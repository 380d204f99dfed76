import {
  ChiSqSelector,
  DataFrame,
  fromJSON,
  UnivariateFeatureSelector,
  VarianceThresholdSelector,
  Vectors,
} from 'cinderml';
import { describe, expect, test } from 'vitest';
import { chiSquaredTest } from '../../../../bindings/stats/chi-squared.js';
import { anovaTest, regressionTest } from '../../../../bindings/stats/f-tests.js';
import { toSparse } from '../../../../bindings/columns/vector-rows.js';
import { expectError } from '../../../support/library.js';
import { seeded } from '../../../support/random.js';

const frameOf = (rows) =>
  DataFrame.fromRows(
    rows.map(([label, features]) => ({ label, features })),
    { label: 'double', features: 'vector' },
  );
const univariate = (featureType, labelType, selectionThreshold) =>
  new UnivariateFeatureSelector({ featureType, labelType, selectionThreshold, outputCol: 'kept' });

describe.each([
  ['chi-squared', chiSquaredTest, 'categorical', 'categorical'],
  ['ANOVA', anovaTest, 'continuous', 'categorical'],
  ['regression', regressionTest, 'continuous', 'continuous'],
])('%s', (_, startTest, featureType, labelType) => {
  test('gives the same p-values for any batches, dense or sparse', () => {
    const [random, rows, size] = [seeded(1), 9000, 5];
    const labels = new Float64Array(rows).map((_, row) => random.below(2) + Math.floor(row / 3000));
    const values = new Float64Array(rows * size).map(() => random.below(4));
    const pValues = (ends, store) => {
      const running = startTest(size, { isInMemory: false });
      ends.forEach((end, i) => {
        const start = ends[i - 1] ?? 0;
        const matrix = { rows: end - start, size, values: values.subarray(start * size, end * size) };
        running.add([store(matrix, i), labels.subarray(start, end)]);
      });
      return [...running.finish()];
    };
    const whole = pValues([rows], (matrix) => matrix).map((pValue) => expect.closeTo(pValue, 9));
    expect(pValues([rows], toSparse)).toEqual(whole);
    expect(pValues([1, 8, 4000, rows], (matrix, i) => (i % 2 ? toSparse(matrix) : matrix))).toEqual(whole);
  });

  test('keeps 2^20 sparse slots sparse', () => {
    const [random, size] = [seeded(2), 2 ** 20];
    const rows = Array.from({ length: 50_000 }, (_, row) => {
      const telling = row % 2 === 1 && row % 7 !== 0 ? [size - 1] : [];
      return [
        row % 2,
        Vectors.sparse(size, [random.below(size - 1), ...telling], [1, ...telling.map(() => 2)]),
      ];
    });
    const frame = frameOf(rows);
    const model = univariate(featureType, labelType, 1).fit(frame);
    expect(model.selectedFeatures).toEqual([size - 1]);
    expect(model.transform(frame).column('kept').get(1)).toEqual(Vectors.sparse(1, [0], [2]));
  });
});

test('the F-tests lose nothing to a large offset, which Spark’s sums of squares do', () => {
  const rows = Array.from({ length: 40 }, (_, row) => [row % 2, [row % 3, 1e9 + (row % 2) + (row % 5) / 4]]);
  for (const labelType of ['categorical', 'continuous'])
    expect(univariate('continuous', labelType, 1).fit(frameOf(rows)).selectedFeatures).toEqual([1]);
});

test('a perfect correlation ranks first, where Spark leaves it to rounding', () => {
  const rows = [0, 0, 0, 1, 1, 1, 2, 2].map((label, row) => [label, [row, label]]);
  expect(univariate('continuous', 'continuous', 1).fit(frameOf(rows)).selectedFeatures).toEqual([1]);
});

test('the chi-squared test takes 10,000 categories, and refuses more', () => {
  const rows = Array.from({ length: 10_001 }, (_, row) => [row % 2, [1, row]]);
  const selector = new ChiSqSelector({ numTopFeatures: 1 });
  expect(selector.fit(frameOf(rows.slice(1))).selectedFeatures).toEqual([1]);
  expectError(() => selector.fit(frameOf(rows)), 'INVALID_VALUE', /Slot 1 has more than 10000/);
  expectError(
    () => selector.fit(frameOf(rows.map((_, row) => [row, [1]]))),
    'INVALID_VALUE',
    /The label has more/,
  );
});

test('errors name the row', () => {
  const fit = (row) => () => new ChiSqSelector().fit(frameOf([[0, [1, 1]], row]));
  expectError(fit([null, [1, 1]]), 'NULL_VALUE', /column "label", row 1/);
  expectError(fit([1, null]), 'NULL_VALUE', /column "features", row 1/);
  expectError(fit([NaN, [1, 1]]), 'INVALID_VALUE', /row 1: The label is NaN/);
  expectError(fit([1, [1, NaN]]), 'INVALID_VALUE', /row 1: Slot 1 is NaN/);
});

describe('a model', () => {
  const fitted = () =>
    new VarianceThresholdSelector().fit(
      frameOf([
        [0, [1, 5, 1]],
        [0, [2, 5, 3]],
      ]),
    );

  test('refuses a sparse vector that lacks a kept slot, which Spark reads as 0', () => {
    expectError(() => fitted().transformVector(Vectors.sparse(2, [0], [1])), 'SIZE_MISMATCH', /slot 2/);
  });

  test('loads its slots in any order, but none twice or below 0', () => {
    const load = (selectedFeatures) => fromJSON({ ...fitted().toJSON(), learnt: { selectedFeatures } });
    expect(load([10, 2]).selectedFeatures).toEqual([2, 10]);
    expect(Object.isFrozen(load([1]).selectedFeatures)).toBe(true);
    for (const slots of [[1, 0, 1], [-1], [0.5]]) expectError(() => load(slots), 'INVALID_MODEL');
  });
});

describe('an error about the labels names their column', () => {
  const anova = new UnivariateFeatureSelector({ featureType: 'continuous', labelType: 'categorical' });
  const labelled = (labels) => frameOf(labels.map((label) => [label, [1]]));
  const many = Array.from({ length: 10_001 }, (_, i) => i);

  test.each([
    [
      'NaN, in the chi-squared test',
      new ChiSqSelector(),
      [0, NaN],
      'column "label", row 1: The label is NaN',
    ],
    ['NaN, in ANOVA', anova, [0, NaN], 'column "label", row 1: The label is NaN'],
    ['too many classes', new ChiSqSelector(), many, 'column "label": The label has more than 10000'],
  ])('%s', async (_, selector, labels, message) => {
    expect(() => selector.fit(labelled(labels))).toThrow(message);
    await expect(selector.fitStream(() => [labelled(labels)])).rejects.toThrow(message);
  });
});
