// The verbs that take a function or a table, or that Spark lacks. The others are in the DataFrame fixtures.
import { inspect } from 'node:util';
import { Bucketizer, DataFrame, Vectors } from 'cinderml';
import { describe, expect, test } from 'vitest';
import { expectError } from '../../support/library.js';

const PEOPLE = [
  { name: 'Ada', age: 36 },
  { name: 'Bo', age: null },
  { name: null, age: NaN },
  { name: 'Ada', age: 36 },
];
const people = DataFrame.fromRows(PEOPLE);
const single = (type, x) => DataFrame.fromRows([{ x }, { x: null }], { x: type });

describe('filter and withColumn', () => {
  test('filter keeps the rows that pass', () => {
    expect(people.filter((row) => row.age > 30).toRows()).toEqual([PEOPLE[0], PEOPLE[3]]);
    expect(people.filter((_, index) => index === 1).toRows()).toEqual([PEOPLE[1]]);
    expect(people.filter(() => null).dtypes).toEqual(people.dtypes);
  });

  test('withColumn adds or replaces one column, and shares the rest', () => {
    const added = people.withColumn('initial', ({ name }) => name?.[0]);
    expect(added.column('initial').toArray()).toEqual(['A', 'B', null, 'A']);
    expect(added.column('age')).toBe(people.column('age'));
    expect(people.withColumn('name', (_, index) => index, 'int').dtypes).toEqual([
      ['name', 'int'],
      ['age', 'double'],
    ]);
    expect(
      people
        .withColumn('v', () => [1, 2], 'vector')
        .column('v')
        .get(0),
    ).toEqual(Vectors.dense([1, 2]));
  });

  test.each([
    ['spread', (row) => ({ ...row })],
    ['listed', (row) => Object.fromEntries(Object.entries(row))],
    ['searched', (row) => 'age' in row && Object.hasOwn(row, 'name') && !('other' in row) && row],
    ['frozen', (row) => Object.freeze(row)],
    ['kept for later', (row) => row],
  ])('a row is an ordinary object when it is %s', (_, use) => {
    const seen = [];
    people.filter((row) => seen.push(use(row)));
    expect(seen.map(({ name, age }) => ({ name, age }))).toEqual(PEOPLE);
  });

  test('a row prints its cells, and changing it leaves the table alone', () => {
    const first = people.limit(1);
    expect(
      first
        .withColumn('text', (row) => inspect(row))
        .column('text')
        .get(0),
    ).toBe(inspect(PEOPLE[0]));
    const changed = first.withColumn('json', (row) => {
      row.age += 1;
      delete row.name;
      return JSON.stringify(row);
    });
    expect(changed.toRows()).toEqual([{ ...PEOPLE[0], json: '{"age":37}' }]);
  });

  test("bad functions are refused, and a function's own error passes", () => {
    expectError(() => people.filter('age > 30'), 'INVALID_ARGUMENT', /function of a row/);
    expectError(() => people.filter(async () => false), 'INVALID_ARGUMENT', /async/);
    expectError(() => people.withColumn('x', (row) => row.name ?? 0), 'WRONG_TYPE', /column "x", row 2/);
    expectError(() => people.withColumn('x', () => 1, 'long'), 'INVALID_ARGUMENT');
    expect(() => people.filter((row) => row.name.length)).toThrow(TypeError);
  });
});

describe('union', () => {
  test('matches columns by position', () => {
    const renamed = people.withColumnRenamed('age', 'years');
    expect(people.union(renamed).toRows()).toEqual([...PEOPLE, ...PEOPLE]);
  });

  // The types are those that Spark 4.3.0 gives.
  test.each([
    ['float', 0.5, 'int', 1, 'double', [0.5, 1]],
    ['float', 0.5, 'bigint', 1, 'double', [0.5, 1]],
    ['int', 1, 'bigint', 2n ** 60n, 'bigint', [1, 2n ** 60n]],
    ['string', ' 7', 'int', 1, 'bigint', [7, 1]],
    ['float', 0.5, 'string', '1e3', 'double', [0.5, 1000]],
    ['string', 'Yes', 'boolean', false, 'boolean', [true, false]],
    ['string', '1970-01-01', 'date', new Date(0), 'date', [new Date(0), new Date(0)]],
    ['date', new Date(0), 'timestamp', new Date(5), 'timestamp', [new Date(0), new Date(5)]],
    ['array<int>', [1, null], 'array<double>', [0.5], 'array<double>', [[1, null], [0.5]]],
  ])('widens %s %o and %s %o', (firstType, first, secondType, second, type, cells) => {
    const column = single(firstType, first).union(single(secondType, second)).column('x');
    expect([column.type, column.toArray()]).toEqual([type, [cells[0], null, cells[1], null]]);
  });

  test('refuses tables that do not fit', () => {
    expectError(() => people.union(PEOPLE), 'INVALID_ARGUMENT');
    expectError(() => people.union(people.select('age')), 'SIZE_MISMATCH');
    expectError(() => single('boolean', true).union(single('int', 1)), 'WRONG_TYPE', /by position/);
    expectError(() => single('int', 1).union(single('string', 'a')), 'INVALID_VALUE', /column "x", row 0/);
  });
});

test('attributes stay and go as in Spark', () => {
  const bucketed = new Bucketizer({ inputCol: 'x', outputCol: 'b', splits: [0, 1, 2] }).transform(
    single('double', 1),
  );
  const plain = DataFrame.fromRows([{ x: 1, b: 1 }]);
  const hasLabels = (frame) => frame.table.field('b').attribute !== undefined;
  const keeping = [
    bucketed.drop('x'),
    bucketed.filter((row) => row.x),
    bucketed.limit(1),
    bucketed.orderBy('x'),
    bucketed.dropna(),
    bucketed.dropDuplicates('x'),
    bucketed.fillna('text'),
    bucketed.groupBy('b').count(),
    bucketed.union(plain),
    bucketed.withColumn('x', () => 1),
    bucketed.withColumnRenamed('b', 'c').withColumnRenamed('c', 'b'),
    ...bucketed.randomSplit([1]),
    ...bucketed.stratifiedSplit('b', [1]),
  ];
  expect(keeping.map(hasLabels)).toEqual(keeping.map(() => true));
  const losing = [bucketed.fillna(0), bucketed.withColumn('b', (row) => row.b), plain.union(bucketed)];
  expect(losing.map(hasLabels)).toEqual([false, false, false]);
});

test('nullCounts counts null and NaN', () => {
  expect(people.nullCounts()).toStrictEqual({ name: 1, age: 2 });
  expect(Object.entries(people.withColumnRenamed('age', '__proto__').nullCounts())[1]).toEqual([
    '__proto__',
    2,
  ]);
});

test('duplicateCount counts every row that has a twin', () => {
  expect(people.duplicateCount()).toBe(2);
  expect(people.union(people.limit(1)).duplicateCount()).toBe(3);
  expect(people.withColumn('i', (_, index) => index).duplicateCount(['name'])).toBe(2);
  expect(people.limit(0).duplicateCount()).toBe(0);
});

test('duplicates are judged by every column that is named', () => {
  const frame = DataFrame.fromColumns({ a: [1, 1, 1], b: [1, 2, 2], c: [1, 2, 3] });
  expect(frame.dropDuplicates('a', 'b').column('c').toArray()).toEqual([1, 2]);
  expect(frame.duplicateCount('a', ['b'])).toBe(2);
  expect(frame.dropDuplicates(undefined).count()).toBe(3);
  expectError(() => frame.dropDuplicates('a', { keep: 'last' }), 'INVALID_ARGUMENT', /subset/);
});

test('fillna refuses to fill with nothing', () => {
  for (const age of [null, undefined])
    expectError(() => people.fillna({ age }), 'INVALID_ARGUMENT', /"age".*leave the column out/);
});

test('fillna takes a Date, a vector, an array and an exact BigInt, and widens narrow storage', () => {
  const cases = [
    ['date', new Date(0), new Date(0)],
    ['bigint', 2n ** 62n + 1n, 2n ** 62n + 1n],
    ['vector', { x: [1, 0] }, Vectors.dense([1, 0])],
    ['array<string>', { x: [] }, []],
  ];
  for (const [type, value, cell] of cases)
    expect(single(type, null).fillna(value).column('x').get(1)).toEqual(cell);
  const bucketed = new Bucketizer({ inputCol: 'x', outputCol: 'b', splits: [0, 1, 2] }).transform(
    single('double', 1),
  );
  expect(bucketed.fillna(-0.5).column('b').toArray()).toEqual([1, -0.5]);
});

test('no verb throws anything but a CinderError at bad arguments', () => {
  const verbs = `select drop withColumn withColumnRenamed filter limit union orderBy groupBy describe summary
    approxQuantile dropna fillna dropDuplicates randomSplit stratifiedSplit duplicateCount outliers column`;
  const values = [
    undefined,
    null,
    NaN,
    -1,
    2n,
    'age',
    Symbol('bad'),
    [1],
    ['age'],
    [[]],
    { age: {} },
    new Date(NaN),
  ];
  for (const verb of verbs.split(/\s+/)) {
    for (const args of values.flatMap((first) => values.map((second) => [first, second]))) {
      try {
        people[verb](...args);
      } catch (error) {
        expect(`${error.name} ${error.message}`).toMatch(new RegExp(`^CinderError ${verb}\\b`));
      }
    }
  }
});

test('two columns cannot get one name', () => {
  expectError(() => people.withColumnRenamed('age', 'name'), 'DUPLICATE_COLUMN');
  expectError(() => people.groupBy('name').count().groupBy('count').count(), 'DUPLICATE_COLUMN');
});
