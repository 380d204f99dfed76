import { CategoryImputer, DataFrame, fromJSON, Imputer, OutlierHandler } from 'cinderml';
import { describe, expect, test } from 'vitest';
import { Planner } from '../../../../bindings/plan/planner.js';
import { expectError } from '../../../support/library.js';

const HEIGHTS = [5.9, 5.2, 5.1, 5.5, 4.9, 5.4, 6.2, 6.5, 7.1, 14.5, 6.1, 5.6, 1.2, 5.5];
const heights = DataFrame.fromColumns({ x: HEIGHTS, name: HEIGHTS.map(String) });
const valuesOf = (frame) => frame.column('x').toArray();
const inputCols = ['x'];

describe('outliers', () => {
  test('z-score finds 14.5, and IQR finds 1.2 as well', () => {
    expect(heights.outliers().toRows()).toEqual([{ x: 14.5, name: '14.5' }]);
    expect(valuesOf(heights.outliers({ method: 'iqr' }))).toEqual([14.5, 1.2]);
    expect(valuesOf(heights.outliers({ method: 'zscore', threshold: 1.5 }))).toEqual([14.5, 1.2]);
  });

  test.each([
    [undefined, 6.05],
    [0, 6],
  ])('with decimals %s, the mean that replaces them is %d', (decimals, mean) => {
    const model = new OutlierHandler({ inputCols, method: 'iqr', action: 'mean', decimals }).fit(heights);
    expect(valuesOf(model.transform(heights))).toEqual(HEIGHTS.with(9, mean).with(12, mean));
  });

  test('any numeric column counts, unless a subset is given', () => {
    const wider = heights.withColumn('y', (_, row) => (row === 0 ? 99 : 1), 'bigint');
    expect(valuesOf(wider.outliers())).toEqual([5.9, 14.5]);
    expect(valuesOf(wider.outliers({ subset: 'y' }))).toEqual([5.9]);
    expectError(() => wider.outliers({ subset: ['name'] }), 'WRONG_TYPE', /column "name"/);
  });

  test.each(['zscore', 'iqr'])('%s finds none among equal, missing or no values', (method) => {
    for (const x of [[0.1, 0.1, 0.1], [null, NaN], [7, 7, null, NaN], [7], []]) {
      expect(DataFrame.fromColumns({ x }).outliers({ method }).count()).toBe(0);
    }
  });
});

describe.each([
  ...['mean', 'median', 'mode'].map((strategy) => [
    `Imputer, ${strategy}`,
    new Imputer({ inputCols, outputCols: ['y'], strategy, missingValue: 5.2 }),
  ]),
  ['CategoryImputer', new CategoryImputer({ inputCols, outputCols: ['y'] })],
  ...['zscore', 'iqr'].map((method) => [
    `OutlierHandler, ${method}`,
    new OutlierHandler({ inputCols, outputCols: ['y'], method }),
  ]),
])('%s', (_, stage) => {
  test('learns the same from any batches', () => {
    const learnFrom = (batches) => {
      const fit = stage.learn(new Planner(heights.table), { isInMemory: true }).accumulator;
      for (const [start, end] of batches) fit.add([heights.column('x').slice(start, end)]);
      return fit.finish();
    };
    expect(learnFrom(HEIGHTS.map((__, row) => [row, row + 1]))).toEqual(learnFrom([[0, HEIGHTS.length]]));
  });

  test('knows only the columns that it was fitted on', () => {
    const model = stage.fit(heights).setInputCols(['z']);
    expectError(() => model.transformRow({ z: 1 }), 'INVALID_PARAM', /column "z".*fitted on "x"/);
  });

  test('refuses a saved model whose lists disagree', () => {
    const saved = stage.fit(heights).toJSON();
    for (const name of Object.keys(saved.learnt)) {
      expectError(() => fromJSON({ ...saved, learnt: { ...saved.learnt, [name]: [] } }), 'INVALID_MODEL');
    }
  });
});

test('saved values must make sense', () => {
  const altered = (stage, change) => {
    const saved = stage.fit(heights).toJSON();
    return () => fromJSON({ ...saved, learnt: { ...saved.learnt, ...change } });
  };
  expectError(altered(new CategoryImputer({ inputCols }), { surrogates: ['a'] }), 'INVALID_MODEL');
  expectError(
    altered(new OutlierHandler({ inputCols, action: 'clip' }), { lowerBounds: [99] }),
    'INVALID_MODEL',
  );
});

test('the imputers show what they fill with', () => {
  const imputer = new Imputer({ inputCol: 'x', strategy: 'median' }).fit(heights);
  imputer.surrogateDF.column('x').toTypedArray()[0] = 0;
  expect(imputer.surrogateDF.toRows()).toEqual([{ x: 5.5 }]);
  const categories = new CategoryImputer({ inputCols: ['x', 'name'] }).fit(heights);
  expect(categories.surrogateDF.toRows()).toEqual([{ x: 5.5, name: '5.5' }]);
});

test('Imputer leaves the digits of a bigint alone', () => {
  const ids = DataFrame.fromColumns({ x: [2n ** 62n + 1n, 3, 3, null] });
  const model = new Imputer({ inputCol: 'x', outputCol: 'x', strategy: 'mode' }).fit(ids);
  expect(valuesOf(model.transform(ids))).toEqual([2n ** 62n + 1n, 3, 3, 3]);
});

test('a clipped float is inside the bounds, so it is no outlier afterwards', () => {
  for (let step = 1; step <= 20; step++) {
    const frame = DataFrame.fromColumns({ x: Float32Array.of(-90, 1, 2, 3, 5, 8, 90) });
    const settings = { inputCols: ['x'], method: 'iqr', threshold: step / 11, action: 'clip' };
    const model = new OutlierHandler(settings).fit(frame);
    const clipped = model.transform(frame).column('x').toArray();
    for (const gap of [clipped[0] - model.lowerBounds[0], model.upperBounds[0] - clipped[6]]) {
      expect(gap).toBeGreaterThanOrEqual(0);
      expect(gap).toBeLessThan(2 ** -19);
    }
  }
});
