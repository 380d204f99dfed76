import { readFileSync } from 'node:fs';
import { BucketedRandomProjectionLSH, fromJSON, MinHashLSH, Vectors } from 'cinderml';
import { describe, expect, test } from 'vitest';
import { parseCases } from '../support/cases.js';
import { assertSameTable } from '../support/compare.js';
import { expectError, frameOf, plainTable, stageOf } from '../support/library.js';
import { seeded } from '../support/random.js';
import { assertPathsAgree, randomSparse, tableOf, xy } from '../support/vectors.js';

const random = seeded(13);
const many = (count, make) => Array.from({ length: count }, make);

// The answers are Spark 4.3.0's, with the fields of its two structs made into columns.
const searches = parseCases(
  readFileSync(new URL('../fixtures/similarity-searches.json', import.meta.url), 'utf8'),
);

test.each(searches.map((search) => [search.name, search]))('%s', (_, search) => {
  const { stage, input, other, key, count, threshold, expect: answer } = search;
  const frame = frameOf(input);
  const model = stageOf(stage).fit(frame);
  const run = (given) =>
    key
      ? model.approxNearestNeighbors(given, key, count)
      : model.approxSimilarityJoin(given, other ? frameOf(other) : given, threshold);
  for (const given of [frame, model.transform(frame)]) {
    if (answer.error) expectError(() => run(given), answer.code);
    else assertSameTable(plainTable(run(given)), answer.table, { anyOrder: !key });
  }
});

describe.each([
  ['MinHashLSH', new MinHashLSH({ ...xy, numHashTables: 5 }), { randCoefficients: [1, 2, 3] }],
  [
    'BucketedRandomProjectionLSH',
    new BucketedRandomProjectionLSH({ ...xy, numHashTables: 5, bucketLength: 0.5 }),
    { randUnitVectors: [[1], [1, 0]] },
  ],
])('%s', (_, estimator, damaged) => {
  const frame = tableOf([
    [1, 2],
    [3, 4],
  ]);
  const model = estimator.fit(frame);

  test.each([
    ['dense', () => random.normals(7)],
    ['sparse', () => randomSparse(random, 50000, 6)],
  ])('hashes %s rows over several windows', (__, make) => {
    const vectors = many(6001, make);
    assertPathsAgree(estimator.fit(tableOf(vectors)), vectors);
  });

  test('searches an empty table', () => {
    expect(model.approxNearestNeighbors(tableOf([]), [1, 2], 1, 'd').columns).toEqual(['x', 'y', 'd']);
    expect(model.approxSimilarityJoin(tableOf([]), frame, 1).count()).toBe(0);
    expect(model.approxSimilarityJoin(frame, tableOf([]), 1).count()).toBe(0);
  });

  test('refuses bad arguments', () => {
    expectError(() => model.approxNearestNeighbors([], [1, 2], 1), 'INVALID_ARGUMENT', /DataFrame/);
    expectError(() => model.approxNearestNeighbors(frame, 'a', 1), 'WRONG_TYPE', /vector/);
    expectError(
      () => model.approxNearestNeighbors(frame, [1, 2], 0),
      'INVALID_ARGUMENT',
      /numNearestNeighbors/,
    );
    expectError(() => model.approxSimilarityJoin(frame, frame), 'INVALID_ARGUMENT', /threshold/);
    expectError(() => model.approxSimilarityJoin(frame, frame, 1, 'datasetA.x'), 'DUPLICATE_COLUMN');
  });

  test('refuses a column in the place of its hashes that cannot be them', () => {
    const foreign = new MinHashLSH(xy).fit(frame).transform(frame);
    expectError(() => model.approxNearestNeighbors(foreign, [1, 2], 1), 'SIZE_MISMATCH', /column "y"/);
    const labelled = frameOf({
      schema: [
        ['x', 'vector'],
        ['y', 'double'],
      ],
      rows: [[[1, 2], 0]],
    });
    expectError(() => model.approxSimilarityJoin(frame, labelled, 1), 'WRONG_TYPE', /column "y"/);
  });

  test('refuses a damaged model', () =>
    expectError(() => fromJSON({ ...model.toJSON(), learnt: damaged }), 'INVALID_MODEL'));
});

test('MinHashLSH names the first row that is all zeros', () => {
  const vectors = many(20000, (_, row) => Vectors.sparse(3, [1], [Number(row !== 17000 && row !== 19000)]));
  const frame = tableOf(vectors);
  expectError(() => new MinHashLSH(xy).fit(frame).transform(frame), 'INVALID_VALUE', /row 17000: /);
});

test('BucketedRandomProjectionLSH refuses more directions than fit in memory', () => {
  const estimator = new BucketedRandomProjectionLSH({ ...xy, bucketLength: 1, numHashTables: 1000 });
  expectError(() => estimator.fit(tableOf([Vectors.sparse(2 ** 20, [], [])])), 'TOO_LARGE');
});
