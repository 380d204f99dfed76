// What the fixtures cannot show: large inputs, inverses, and where we differ from Spark.
import {
  Binarizer,
  Bucketizer,
  DataFrame,
  MaxAbsScaler,
  MinMaxScaler,
  QuantileDiscretizer,
  RobustScaler,
  Vectors,
} from 'cinderml';
import { describe, expect, test } from 'vitest';
import { forEachSlotQuantiles } from '../../../../bindings/stats/slot-quantiles.js';
import { assertSame } from '../../../support/compare.js';
import { expectError, frameOf, plain } from '../../../support/library.js';
import { seeded } from '../../../support/random.js';
import { assertPathsAgree, outputOf, randomSparse, tableOf, xy } from '../../../support/vectors.js';

const random = seeded(12);
const many = (count, make) => Array.from({ length: count }, make);

function bySorting(values, probability) {
  const sorted = Float64Array.from(values)
    .filter((value) => !Number.isNaN(value))
    .sort();
  return sorted[Math.ceil(probability * sorted.length) - 1];
}

describe('RobustScaler', () => {
  const dense = () => random.normals(11).map((value) => (value > 2 ? NaN : value));
  const sparse = () => randomSparse(random, 11, 25);

  test.each([
    ['dense', dense, dense],
    ['sparse', sparse, sparse],
    ['dense and sparse', dense, sparse],
  ])('%s batches give what sorting gives', (_, first, second) => {
    const batches = [many(9000, first), many(701, second)];
    const rows = batches.flat().map((vector) => vector.toArray?.() ?? vector);
    const probabilities = [0.01, 0.25, 0.5, 0.6, 0.9];
    const found = [];
    forEachSlotQuantiles(
      batches.map((batch) => tableOf(batch).column('x').matrix),
      probabilities,
      (slot, values) => (found[slot] = values),
    );
    expect(found).toEqual(
      many(11, (__, slot) =>
        probabilities.map((each) =>
          bySorting(
            rows.map((row) => row[slot]),
            each,
          ),
        ),
      ),
    );
  });

  test('fits and scales sparse vectors that would not fit in memory if dense', () => {
    const size = 2 ** 20;
    const frame = tableOf(
      many(20000, (_, row) => Vectors.sparse(size, [7, 8 + random.below(size - 8)], [row + 1, 1])),
    );
    const model = new RobustScaler(xy).fit(frame);
    expect(model.median.values.slice(6, 9)).toEqual([0, 10000, 0]);
    expect(model.range.values.filter((range) => range !== 0)).toEqual([10000]);
    expect(model.transform(frame).column('y').toCsr().values.length).toBe(40000);
  });

  test('a slot with no range comes back as its median', () => {
    const model = new RobustScaler(xy).fit(tableOf([[5], [5], [5], [9]]));
    expect(model.inverseTransform(model.transformVector([9])).values).toEqual([5]);
  });
});

test.each([
  ['MaxAbsScaler', new MaxAbsScaler(xy)],
  ['RobustScaler', new RobustScaler(xy)],
  ['RobustScaler that centres', new RobustScaler({ ...xy, withCentering: true })],
  ['RobustScaler that only centres', new RobustScaler({ ...xy, withCentering: true, withScaling: false })],
])('a %s is undone by inverseTransform', (_, scaler) => {
  const vectors = many(40, () => [0, 5 + random.normal(), 100 * random.normal()]);
  const model = scaler.fit(tableOf(vectors));
  const scaled = model.transform(tableOf(vectors)).select('y');
  assertSame(plain(model.inverseTransform(scaled).column('x').toArray()), vectors);
  assertSame(plain(model.inverseTransform(model.transformVector(vectors[0]))), vectors[0]);
});

describe('Binarizer', () => {
  test.each(['float', 'int', 'bigint'])('takes a %s column, which Spark refuses', (type) => {
    const frame = frameOf({ schema: [['x', type]], rows: [[1], [2], [null]] });
    expect(outputOf(new Binarizer({ ...xy, threshold: 1 }), frame)).toEqual([0, 1, 0]);
  });

  test.each([0.5, -0.5])('vectors over several windows, at threshold %d', (threshold) => {
    const binarizer = new Binarizer({ ...xy, threshold });
    assertPathsAgree(
      binarizer,
      many(4001, () => random.normals(5)),
    );
    assertPathsAgree(
      binarizer,
      many(4001, () => randomSparse(random, 20, 12)),
    );
  });

  test('a sparse vector keeps only its ones', () => {
    const frame = tableOf([
      Vectors.sparse(2 ** 30, [1, 5, 9], [3, -1, 2]),
      Vectors.sparse(2 ** 30, [4], [0]),
    ]);
    expect(outputOf(new Binarizer(xy), frame).map(({ indices }) => indices)).toEqual([[1, 9], []]);
  });
});

describe('QuantileDiscretizer', () => {
  test('gives a Bucketizer with exact splits, whatever relativeError is', () => {
    const x = random.normals(30011);
    const discretizer = new QuantileDiscretizer({ ...xy, numBuckets: 7, relativeError: 0.3 });
    const model = discretizer.fit(DataFrame.fromColumns({ x }));
    expect(model).toBeInstanceOf(Bucketizer);
    expect(model.getSplits()).toEqual([-Infinity, ...many(6, (_, i) => bySorting(x, (i + 1) / 7)), Infinity]);
  });

  test('takes any number of buckets', () => {
    const frame = DataFrame.fromColumns({ x: Float64Array.of(3, 1, 2) });
    const model = new QuantileDiscretizer({ ...xy, numBuckets: 2 ** 31 - 1 }).fit(frame);
    expect(model.getSplits()).toEqual([-Infinity, 1, 2, 3, Infinity]);
  });

  test('names the column that has no numbers', () => {
    const frame = DataFrame.fromRows([{ a: 1, b: NaN }]);
    const discretizer = new QuantileDiscretizer({ inputCols: ['a', 'b'], outputCols: ['p', 'q'] });
    expectError(() => discretizer.fit(frame), 'EMPTY_INPUT', /^QuantileDiscretizer, column "b"/);
  });
});

test('MinMaxScaler refuses sparse rows that would fill more than memory', () => {
  const size = 2 ** 18;
  const varying = many(size * 0.75, (_, slot) => slot);
  const training = tableOf([Vectors.sparse(size, [], []), Vectors.sparse(size, varying, varying)]);
  const empty = Vectors.sparse(size, [], []);
  const model = new MinMaxScaler(xy).fit(training);
  expectError(() => model.transform(tableOf(many(100_000, () => empty))), 'TOO_LARGE');
});
