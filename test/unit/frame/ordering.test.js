// Tables long enough for radix sorting and hash collisions sort, group and split as plain code says they must.
import { DataFrame, readJsonLines, Vectors } from 'cinderml';
import { describe, expect, test } from 'vitest';
import { expectError } from '../../support/library.js';
import { seeded } from '../../support/random.js';

const random = seeded(2);
const ROWS = 3000;
const range = (count) => Array.from({ length: count }, (_, i) => i);
const idsOf = (frame) => frame.column('id').toArray();

/** For each kind: values in strictly ascending order. */
const ASCENDING = [
  [
    'double',
    [null, -Infinity, -1e300, -1 - 2 ** -52, -1, -5e-324, 0, 5e-324, 1, 1 + 2 ** -52, Infinity, NaN],
  ],
  ['double', range(2000).map((i) => 1e15 + i)],
  ['int', [null, -(2 ** 31), -1, 0, 2 ** 31 - 2, 2 ** 31 - 1]],
  ['bigint', [null, -(2n ** 63n), -1, 2n ** 62n, 2n ** 62n + 1n, 2n ** 62n + 2n]],
  ['boolean', [null, false, true]],
  ['string', [null, '', 'B', 'a', 'ab', '\uffee', '😀']],
  ['string', [null, '', '\0', '\0\0', '\ud7ff', '\ue000', '\uffff', '\u{10000}']],
  ['string', ['a', 'b'.repeat(40)].flatMap((stem) => range(900).map((i) => stem + (1000 + i)))],
  ['array<int>', [null, [], [null], [1], [1, 2], [2]]],
  ['vector', [null, [-1, 5], [0, -1], [0, 2], [NaN, 0]]],
  ['vector', [null, Vectors.sparse(2, [], []), Vectors.sparse(2, [1], [1]), [], [0], [0, 1]]],
];

describe.each(ASCENDING)('%s %#', (type, values) => {
  const rows = range(ROWS).map((id) => {
    const rank = random.below(values.length);
    return { id, rank, x: values[rank], coin: random.below(2) };
  });
  const frame = DataFrame.fromRows(rows, { id: 'int', x: type, coin: 'int' });
  const idsSortedBy = (compare) => rows.toSorted(compare).map(({ id }) => id);

  test('sorts stably, either way and behind another column', () => {
    expect(idsOf(frame.orderBy('x'))).toEqual(idsSortedBy((a, b) => a.rank - b.rank));
    expect(idsOf(frame.orderBy('x', 'coin', { ascending: [false, true] }))).toEqual(
      idsSortedBy((a, b) => b.rank - a.rank || a.coin - b.coin),
    );
    expect(idsOf(frame.orderBy('coin', 'x'))).toEqual(
      idsSortedBy((a, b) => a.coin - b.coin || a.rank - b.rank),
    );
  });

  test('groups in order of first appearance', () => {
    const groups = new Map();
    for (const { id, rank, coin } of rows)
      groups.set(2 * rank + coin, [...(groups.get(2 * rank + coin) ?? []), id]);
    const members = [...groups.values()];
    expect(idsOf(frame.dropDuplicates(['x', 'coin']))).toEqual(members.map((ids) => ids[0]));
    expect(frame.groupBy('x', 'coin').count().column('count').toArray()).toEqual(
      members.map((ids) => ids.length),
    );
  });
});

test('text that was read as bytes sorts, groups and summarizes as strings do', () => {
  const texts = [null, '', ' ', '\0', '1', '1 ', '10', '2.5', 'a', 'a\t', 'ab', 'é', '\uffee', '😀'];
  const rows = range(ROWS).map((id) => ({ id, x: texts[random.below(texts.length)] }));
  const read = () => readJsonLines(rows.map((row) => JSON.stringify(row)).join('\n'));
  const made = DataFrame.fromRows(rows, read().dtypes);
  for (const verb of [
    (frame) => frame.orderBy('x'),
    (frame) => frame.limit(50).orderBy('x'),
    (frame) => frame.groupBy('x').count(),
    (frame) => frame.summary('count', 'count_distinct', 'mean', 'min', '50%', 'max'),
  ])
    expect(verb(read()).toRows()).toEqual(verb(made).toRows());
});

test('text breaks a tie among few of the rows, either way', () => {
  const rows = range(ROWS).map((id) => ({ id, first: id < 300 ? 0 : id, x: `n${100 + random.below(200)}` }));
  for (const sign of [1, -1]) {
    const sorted = DataFrame.fromRows(rows).orderBy('first', 'x', { ascending: [true, sign > 0] });
    const expected = rows.toSorted((a, b) => a.first - b.first || sign * (a.x.slice(1) - b.x.slice(1)));
    expect(sorted.toRows()).toEqual(expected);
  }
});

test('rows whose hashes collide are still told apart', () => {
  // Among this many 32-bit hashes, about ten pairs are equal.
  const x = new Float64Array(300_000).map((_, row) => row + random.uniform());
  expect(DataFrame.fromColumns({ x }).duplicateCount()).toBe(0);
});

describe('stratifiedSplit', () => {
  const labelled = (label) => DataFrame.fromColumns({ id: range(label.length), label });
  const SIZES = new Map([
    ['common', 803],
    ['rare', 10],
    [null, 7],
    ['single', 1],
  ]);
  const labels = [...SIZES].flatMap(([label, size]) => range(size).map(() => [random.uniform(), label]));
  const frame = labelled(labels.sort((a, b) => a[0] - b[0]).map(([, label]) => label));

  test.each([[[0.8, 0.2]], [[1, 1, 1]], [[7, 0, 3]], [[1]]])(
    'gives each label its share of %j',
    (weights) => {
      const parts = frame.stratifiedSplit('label', weights, 1);
      const total = weights.reduce((sum, weight) => sum + weight);
      parts.forEach((part, i) => {
        expect(idsOf(part)).toEqual(idsOf(part.orderBy('id')));
        for (const [label, size] of SIZES) {
          const count = part.filter((row) => row.label === label).count();
          expect(Math.abs(count - (size * weights[i]) / total)).toBeLessThan(1);
        }
      });
      expect(
        parts
          .reduce((all, part) => all.union(part))
          .orderBy('id')
          .toRows(),
      ).toEqual(frame.toRows());
    },
  );

  test('labels of one row are shared out too', () => {
    expect(
      labelled(range(1000))
        .stratifiedSplit('label', [8, 2], 1)
        .map((part) => part.count()),
    ).toEqual([800, 200]);
  });

  test('every row has the same chance', () => {
    const small = labelled(['a', 'a', 'a', 'b', 'c']);
    const chosen = [0, 0, 0, 0, 0];
    for (const seed of range(2000))
      for (const id of idsOf(small.stratifiedSplit('label', [1, 1], seed)[0])) chosen[id]++;
    for (const times of chosen) expect(Math.abs(times - chosen[0])).toBeLessThan(400);
  });

  test('a seed repeats a split, and no seed does not', () => {
    for (const split of [
      (seed) => frame.stratifiedSplit('label', [1, 1], seed),
      (seed) => frame.randomSplit([1, 1], seed),
    ]) {
      expect(idsOf(split(5)[0])).toEqual(idsOf(split(5n)[0]));
      expect(idsOf(split(5)[0])).not.toEqual(idsOf(split(6)[0]));
      expect(idsOf(split()[0])).not.toEqual(idsOf(split()[0]));
      expectError(() => split(0.5), 'INVALID_ARGUMENT', /seed/);
    }
  });
});
