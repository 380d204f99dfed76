// What the fixtures cannot show: large inputs, limits, and where we differ from Spark.
import {
  DataFrame,
  DCT,
  ElementwiseProduct,
  fromJSON,
  Pipeline,
  PolynomialExpansion,
  VectorAssembler,
  Vectors,
  VectorSizeHint,
  VectorSlicer,
} from 'cinderml';
import { describe, expect, test } from 'vitest';
import { assertSame } from '../../../support/compare.js';
import { expectError, plain } from '../../../support/library.js';
import { seeded } from '../../../support/random.js';
import { assertPathsAgree, outputOf, randomSparse, tableOf, xy } from '../../../support/vectors.js';

const random = seeded(11);
const many = (count, make) => Array.from({ length: count }, make);

describe('DCT', () => {
  function byDefinition(values, k) {
    const n = values.length;
    const term = (value, i) => value * Math.cos((Math.PI * (((2 * i + 1) * k) % (4 * n))) / (2 * n));
    return Math.sqrt((k === 0 ? 1 : 2) / n) * values.reduce((sum, value, i) => sum + term(value, i), 0);
  }

  test.each([2, 16, 17, 32, 127, 128, 129, 255, 256, 257, 1000, 8192, 20011])(
    'size %i, there and back',
    (size) => {
      const vectors = many(3, () => random.normals(size));
      const results = outputOf(new DCT(xy), tableOf(vectors));
      for (const k of [0, 1, size - 1, ...many(8, () => random.below(size))])
        results.forEach(({ values }, row) => assertSame(values[k], byDefinition(vectors[row], k)));
      const back = outputOf(new DCT({ ...xy, inverse: true }), tableOf(results));
      assertSame(
        plain(back),
        vectors.map((vector) => [...vector]),
      );
    },
  );

  test.each([5, 64, 131])('sparse rows of size %i over several windows', (size) =>
    assertPathsAgree(
      new DCT(xy),
      many(601, () => randomSparse(random, size, 9)),
    ),
  );

  test.each([4, 256, 257])('an infinity spoils its own row of size %i, and no other', (size) => {
    const results = outputOf(
      new DCT(xy),
      tableOf([random.normals(size).fill(Infinity, 1, 2), random.normals(size)]),
    );
    expect(results[0].values.some(Number.isFinite)).toBe(false);
    expect(results[1].values.every(Number.isFinite)).toBe(true);
  });

  test('refuses a size beyond its tables', () =>
    expectError(() => new DCT(xy).transform(tableOf([Vectors.sparse(2 ** 30, [], [])])), 'TOO_LARGE'));
});

describe('PolynomialExpansion', () => {
  const expansion = (degree) => new PolynomialExpansion({ ...xy, degree });

  test.each([
    [1, 3, 9000],
    [3, 4, 900],
    [7, 3, 300],
    [200, 2, 3],
  ])('size %i at degree %i, in %i dense rows', (size, degree, rows) =>
    assertPathsAgree(
      expansion(degree),
      many(rows, () => random.normals(size)),
    ),
  );

  test('sparse rows over several windows', () =>
    assertPathsAgree(
      expansion(2),
      many(5000, () => randomSparse(random, 60000, 7)),
    ));

  test('a sparse vector gives what its dense twin gives', () => {
    const vectors = many(20, () => randomSparse(random, 9, 6));
    const results = outputOf(expansion(5), tableOf(vectors));
    expect(results.every(({ indices }) => indices)).toBe(true);
    assertSame(plain(results), plain(outputOf(expansion(5), tableOf(vectors.map((each) => each.toArray())))));
  });

  test('a degree deeper than any call stack', () =>
    expect(outputOf(expansion(100001), tableOf([[-1]]))[0].values.slice(-2)).toEqual([1, -1]));

  test('an assembler sees its size', () => {
    const expanded = expansion(2).transform(tableOf([[2, 3]]));
    const assembled = new VectorAssembler({ inputCols: ['y'], outputCol: 'z' }).transform(expanded);
    const sliced = new VectorSlicer({ inputCol: 'z', outputCol: 'last', names: ['y_4'] }).transform(
      assembled,
    );
    expect(sliced.column('last').get(0).values).toEqual([9]);
  });

  test('refuses too many products in a vector or in a column', () => {
    expectError(() => expansion(2 ** 31 - 1).transformVector([1, 2]), 'TOO_LARGE', /size 2 /);
    expectError(() => expansion(3).transformVector(new Float64Array(1000)), 'TOO_LARGE', /167668500 slots/);
    const frame = DataFrame.fromColumns({ x: { size: 100, values: new Float64Array(100 * 7000) } });
    expectError(() => expansion(3).transform(frame), 'TOO_LARGE', /products would take 9903600000 bytes/);
  });
});

describe('VectorSlicer', () => {
  test('slices the widest sparse vectors', () => {
    const slicer = new VectorSlicer({ ...xy, indices: [2 ** 31 - 2, 4, 0] });
    const [sliced] = outputOf(slicer, tableOf([Vectors.sparse(2 ** 31 - 1, [0, 5, 2 ** 31 - 2], [1, 2, 3])]));
    expect(plain(sliced)).toEqual({ size: 3, indices: [0, 2], values: [3, 1] });
  });

  test('refuses a slot past the end of a sparse vector, which Spark takes as 0', () => {
    const frame = tableOf([Vectors.sparse(9, [0], [1])]);
    expectError(
      () => new VectorSlicer({ ...xy, indices: [9] }).transform(frame),
      'SIZE_MISMATCH',
      /row 0: .*slot 9/,
    );
  });

  test('takes the last of two slots with one name, and suggests a name', () => {
    const frame = new VectorAssembler({ inputCols: ['age', 'age_0'], outputCol: 'x' }).transform(
      DataFrame.fromRows([{ age: Vectors.dense([1, 2]), age_0: 3 }]),
    );
    expect(outputOf(new VectorSlicer({ ...xy, names: ['age_0'] }), frame)[0].values).toEqual([3]);
    expectError(
      () => new VectorSlicer({ ...xy, names: ['Age_1'] }).transform(frame),
      'INVALID_PARAM',
      /mean "age_1"/,
    );
  });
});

test('VectorSizeHint names the row at fault, even where select leaves its column out', () => {
  const frame = DataFrame.fromRows([
    { n: 1, x: Vectors.dense([1]) },
    { n: 2, x: Vectors.dense([1, 2]) },
  ]);
  const hint = new VectorSizeHint({ inputCol: 'x', size: 1 });
  expectError(() => hint.transform(frame, { select: ['n'] }), 'SIZE_MISMATCH', /column "x", row 1: .*size 2/);
});

test('ElementwiseProduct takes a sparse scalingVec, and saves it', () => {
  const stage = new ElementwiseProduct({ scalingVec: Vectors.sparse(3, [1], [-Infinity]) });
  const loaded = fromJSON(JSON.parse(JSON.stringify(stage)));
  expect(loaded.getScalingVec().toArray()).toEqual([0, -Infinity, 0]);
  expect(loaded.transformVector([1, 2, 3]).values).toEqual([0, -Infinity, 0]);
});

test('a fitted pipeline slices by name where there is no vector to take the size from', () => {
  const frame = tableOf([[2, 3]]);
  const stages = [
    new VectorAssembler({ inputCols: ['x'], outputCol: 'all', handleInvalid: 'skip' }),
    new VectorSlicer({ inputCol: 'all', outputCol: 'y', names: ['x_1'] }),
  ];
  const model = new Pipeline({ stages }).fit(frame);
  for (const each of [model, fromJSON(JSON.parse(JSON.stringify(model)))]) {
    expect(outputOf(each, frame.limit(0))).toEqual([]);
    expect(outputOf(each, DataFrame.fromRows([{ x: null }], { x: 'vector' }))).toEqual([]);
  }
});
