import {
  CategoryImputer,
  DataFrame,
  FeatureHasher,
  fromJSON,
  HashingTF,
  Imputer,
  Interaction,
  OutlierHandler,
  Pipeline,
  PipelineModel,
  readCsv,
  readCsvStream,
  SQLTransformer,
  StringIndexer,
  VectorAssembler,
  VectorSlicer,
} from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { describe, expect, test } from 'vitest';
import { chunked, collect } from '../../support/batches.js';
import { expectError, plain } from '../../support/library.js';

const xy = { inputCol: 'x', outputCol: 'y' };
const rowsOf = (values) => values.map((x) => ({ x }));
const tableOf = (values, type) => DataFrame.fromRows(rowsOf(values), type && { x: type });
const sql = (item) => new SQLTransformer({ statement: `SELECT *, ${item} FROM __THIS__` });
const indexer = (settings = xy) => new StringIndexer({ ...settings, handleInvalid: 'keep' });
const fit = (stages, frame) => new Pipeline({ stages: [stages].flat() }).fit(frame);
const outputOf = (frame) => plain(frame.column('y').toArray());

/** The output for these rows, once every path has given it. */
async function onEveryPath(fitted, rows) {
  const wanted = rows.map((row) => plain(fitted.transformRow(row).y));
  for (const model of [fitted, fromJSON(JSON.stringify(fitted))]) {
    expect(rows.map((row) => plain(model.transformRow(row).y))).toEqual(wanted);
    expect(outputOf(model.transform(DataFrame.fromRows(rows)))).toEqual(wanted);
    expect(outputOf(model.transform(DataFrame.fromRows(rows), { select: ['y'] }))).toEqual(wanted);
    for (const batches of [[rows], rows.map((row) => [row])])
      expect((await collect(model.transformStream(batches))).flatMap(outputOf)).toEqual(wanted);
  }
  return wanted;
}

describe('a table whose types were inferred is taken as its rows are', () => {
  const wholes = [1, 1, 1, 2, 2, 3];
  const served = rowsOf([null, 1, 0.5, 2, NaN, 3e9, -0]);

  test.each(['int', 'bigint'])('by an indexer that was fitted on %s', async (type) => {
    expect(await onEveryPath(indexer().fit(tableOf(wholes, type)), served)).toEqual([3, 0, 3, 1, 3, 3, 3]);
  });

  test('by an imputer, whose result an indexer then finds', async () => {
    const frame = tableOf([...wholes, null], 'int');
    expect(await onEveryPath(new Imputer(xy).fit(frame), served)).toEqual([1, 1, 0.5, 2, 1, 3e9, 0]);
    const model = fit([new Imputer({ inputCol: 'x', outputCol: 'x' }), indexer()], frame);
    expect(await onEveryPath(model, served)).toEqual([0, 0, 3, 1, 0, 3, 3]);
  });

  test('by a hasher', async () => {
    const hasher = new FeatureHasher({ inputCols: ['x'], categoricalCols: ['x'], outputCol: 'y' });
    const [asInt, asDouble] = [tableOf([1], 'int'), tableOf([0.5], 'double')].map(
      (each) => outputOf(hasher.transform(each))[0],
    );
    expect(await onEveryPath(fit(hasher, tableOf(wholes, 'int')), rowsOf([1, 0.5]))).toEqual([
      asInt,
      asDouble,
    ]);
  });

  test.each([
    ['CAST(x AS STRING)', [null, '1', '0.5', '2', 'NaN', '3000000000', '0']],
    ['x * 0.1', [null, 0.1, 0.05, 0.2, NaN, 3e8, 0]],
    ["concat(x * 1.50, '')", [null, '1.50', '0.75', '3.00', 'NaN', '4500000000.00', '0.00']],
    ['x > 1', [null, false, false, true, true, true, false]],
  ])('by %s', async (expression, wanted) => {
    expect(await onEveryPath(fit(sql(`${expression} AS y`), tableOf(wholes, 'int')), served)).toEqual(wanted);
  });

  test('by an expression of several columns, and a stage after it', async () => {
    const training = DataFrame.fromRows([{ a: 1, b: 2 }], { a: 'int', b: 'int' });
    const model = fit([sql('a + b AS x'), sql('string(x) || string(b) AS y')], training);
    const rows = [
      [1, 2],
      [0.5, 2],
      [1, 0.25],
      [0.5, 0.5],
      [null, 0.5],
      [4, 2],
    ].map(([a, b]) => ({ a, b }));
    expect(await onEveryPath(model, rows)).toEqual(['32', '2.52', '1.250.25', '10.5', null, '62']);
  });

  test('and an error names the row that does not fit', () => {
    const model = fit(sql('x & 1 AS y'), tableOf(wholes, 'int'));
    expect(outputOf(model.transform(tableOf([2, 3])))).toEqual([0, 1]);
    expectError(() => model.transform(tableOf([2, 3, 0.5, 4])), 'WRONG_TYPE', /row 2/);
    const dividing = fit(sql('1 / (x - 0.5D) AS y'), tableOf(wholes, 'int'));
    expectError(() => dividing.transform(tableOf([2, 1.5, 3, 0.5])), 'INVALID_VALUE', /row 3/);
  });

  test('by the cleaning stages', async () => {
    const frame = tableOf([1, 2, 2, 3, 4, 5], 'int');
    const columns = { inputCols: ['x'], outputCols: ['y'] };
    const clipping = new OutlierHandler({ ...columns, action: 'clip', threshold: 1 }).fit(frame);
    expect(await onEveryPath(clipping, rowsOf([9, 9.5, 2.5, -3]))).toEqual([4, 4, 2.5, 2]);
    const filling = fit([new CategoryImputer({ inputCols: ['x'] }), indexer()], frame);
    expect(await onEveryPath(filling, rowsOf([null, 2, 2.5]))).toEqual([0, 0, 5]);
  });

  test.each([
    ['float', [0.1], [0.1, 0.2], ['0.1', '0.2']],
    ['date', ['2024-01-05'], [new Date('2024-01-05T10:00Z')], ['2024-01-05']],
    ['timestamp', ['2024-01-05'], ['2024-01-05T10:00:00.000Z', null], ['2024-01-05 10:00:00', null]],
    ['array<int>', [[1]], [[1, 2], []], ['[1, 2]', '[]']],
    ['int', [1], [1, 2n ** 60n + 1n, 2], ['1', String(2n ** 60n + 1n), '2']],
    ['bigint', [1], [1, 2n ** 60n + 1n], ['1', String(2n ** 60n + 1n)]],
    ['array<int>', [[1]], [null, [], [3]], [null, '[]', '[3]']],
  ])('where training had %s', async (type, training, values, wanted) => {
    const model = fit(sql('CAST(x AS STRING) AS y'), tableOf(training, type));
    expect(await onEveryPath(model, rowsOf(values))).toEqual(wanted);
  });

  test('where it holds nothing but nulls', async () => {
    const model = new CategoryImputer({ inputCols: ['x'], outputCols: ['y'] }).fit(tableOf(['a']));
    expect(await onEveryPath(model, rowsOf([null]))).toEqual(['a']);
  });

  test('with the terms of an array', async () => {
    const [hasher, frame] = [new HashingTF(xy), tableOf([[1, 2]], 'array<int>')];
    expect(await onEveryPath(fit(hasher, frame), rowsOf([[1, 2]]))).toEqual(
      outputOf(hasher.transform(frame)),
    );
  });

  test('with the ML attributes of training', async () => {
    const indexed = indexer({ inputCol: 's', outputCol: 'x' }).fitTransform(
      DataFrame.fromRows([{ s: 'a', n: 5 }]),
    ).frame;
    const crossing = fit(new Interaction({ inputCols: ['x', 'n'], outputCol: 'y' }), indexed);
    expect(await onEveryPath(crossing, [{ x: 1, n: 7 }])).toMatchObject([
      { size: 2, indices: [1], values: [7] },
    ]);
    const assembled = new VectorAssembler({ inputCols: ['x', 'n'], outputCol: 'v' }).transform(indexed);
    const slicing = fit(new VectorSlicer({ inputCol: 'v', outputCol: 'y', names: ['n'] }), assembled);
    expect(await onEveryPath(slicing, [{ v: [1, 7] }])).toEqual([[7]]);
  });

  test('by a fitted model in a pipeline that is being fitted', async () => {
    const first = new Imputer({ inputCol: 'x', outputCol: 'x' }).fit(tableOf(wholes, 'int'));
    const pipeline = new Pipeline({ stages: [first, indexer()] });
    const rows = rowsOf([1, null, 0.5]);
    for (const model of [pipeline.fit(DataFrame.fromRows(rows)), await pipeline.fitStream(() => [rows])]) {
      expect(model.stages[1].labels).toEqual(['1', '0.5']);
      expect(await onEveryPath(model, rows)).toEqual([0, 0, 1]);
      expect(await onEveryPath(model.stages[1], rows)).toEqual([0, 2, 1]);
    }
  });

  test('by models that were fitted apart, on other types', async () => {
    const filling = new Imputer({ inputCol: 'x', outputCol: 'x' }).fit(tableOf(wholes, 'int'));
    const stages = [filling, indexer().fit(tableOf([0.5, 1]))];
    expect(await onEveryPath(new PipelineModel({ stages }), rowsOf([1, 0.5]))).toEqual([2, 0]);
  });

  test('by models that each saw the column as another type', async () => {
    const filling = (type) => new Imputer({ inputCol: 'x', outputCol: 'filled' }).fit(tableOf([1, 2], type));
    for (const [first, second] of [
      ['double', 'int'],
      ['int', 'double'],
    ]) {
      const stages = [filling(first), indexer().fit(tableOf(wholes, second))];
      for (const model of [new PipelineModel({ stages }), fit(stages, tableOf([1, 2]))])
        expect(await onEveryPath(model, rowsOf([2, 0.5, 1]))).toEqual([1, 3, 0]);
    }
  });

  test('but is not refused where only the type of training overflows', async () => {
    const squaring = fit(sql('x * x AS y'), tableOf(wholes, 'int'));
    expect(outputOf(squaring.transform(tableOf([3, 50_000, 4e9])))).toEqual([9, 2.5e9, 1.6e19]);
    const halving = fit(sql('x DIV 2 AS y'), tableOf(wholes, 'int'));
    expect(await onEveryPath(halving, rowsOf([5, 3_000_000_001]))).toEqual([2, 1.5e9]);
  });

  test('and a column that a statement only selects is unchanged', () => {
    const selecting = new SQLTransformer({ statement: 'SELECT id, x FROM __THIS__' });
    const model = fit(
      [selecting, indexer()],
      DataFrame.fromRows([{ id: 1, x: 2 }], { id: 'double', x: 'int' }),
    );
    const row = { id: 2n ** 53n + 1n, x: 2 };
    expect(model.transform(DataFrame.fromRows([row])).toRows()).toEqual([{ ...row, y: 0 }]);
  });

  test('after verbs and other stages', () => {
    const model = indexer().fit(tableOf(wholes, 'int'));
    const frame = tableOf([2, null]);
    const derived = [
      frame.fillna(2),
      frame.limit(1).union(tableOf([2], 'double')),
      frame.withColumn('x', () => 2),
      DataFrame.fromColumns({ x: [2, 2] }),
      new SQLTransformer({ statement: 'SELECT coalesce(x, 2) AS x FROM __THIS__' }).transform(frame),
    ];
    for (const each of derived) expect(outputOf(model.transform(each))).toEqual([1, 1]);
  });

  test('so one fraction in a file is that row alone', async () => {
    const model = indexer().fit(readCsv('x\n1\n1\n2\n'));
    const text = `x\n${'1\n2\n'.repeat(3000)}0.5\n1\n`;
    const wanted = [...Array.from({ length: 6000 }, (_, i) => i % 2), 2, 0];
    expect(outputOf(model.transform(readCsv(text)))).toEqual(wanted);
    const batches = await collect(
      model.transformStream(readCsvStream(chunked(text, 500), { batchBytes: 1000 })),
    );
    expect(batches.flatMap(outputOf)).toEqual(wanted);
  });

  test('but its own columns pass through unchanged', () => {
    const model = fit(sql('string(x) AS y'), tableOf([0.5], 'float'));
    const frame = model.transform(tableOf([0.1]));
    expect([frame.dtypes[0], frame.toRows()]).toEqual([['x', 'double'], [{ x: 0.1, y: '0.1' }]]);
  });
});

describe('a table keeps its own types', () => {
  test('where they are declared, as in Spark', () => {
    const model = indexer().fit(tableOf([1], 'int'));
    for (const frame of [tableOf([1], 'double'), DataFrame.fromColumns({ x: Float64Array.of(1) })])
      expect(outputOf(model.transform(frame))).toEqual([1]);
  });

  test('where a row could not hold its values', () => {
    expect(
      outputOf(
        indexer()
          .fit(tableOf([1], 'int'))
          .transform(tableOf(['1', 'a'])),
      ),
    ).toEqual([0, 1]);
    expect(
      outputOf(
        indexer()
          .fit(tableOf(['1']))
          .transform(readCsv('x\n1\n2\n')),
      ),
    ).toEqual([0, 1]);
    const model = fit(sql('year(x) AS y'), tableOf(['2020-01-01'], 'date'));
    expect(outputOf(model.transform(tableOf(['2024-01-05', '2023-1-5'])))).toEqual([2024, 2023]);
  });
});

test('a later batch that no row could hold keeps its type, as a table does', async () => {
  const model = fit(sql('string(x) AS y'), tableOf([[1]], 'array<int>'));
  const batches = await collect(model.transformStream([rowsOf([[1]]), rowsOf([[1.5]]), rowsOf([[2]])]));
  expect(batches.flatMap(outputOf)).toEqual(['[1]', '[1.5]', '[2]']);
});

test.each([
  ['string(coalesce(x, 0))', '0.0'],
  ['string(CASE WHEN x > 1 THEN x ELSE 2 END)', '2.0'],
  ['string(coalesce(x * 0.10, 1))', '1.0'],
])('with no training, a null beside a number is a double in %s', async (expression, text) => {
  expect((await onEveryPath(sql(`${expression} AS y`), rowsOf([null, 1.5])))[0]).toBe(text);
});

describe('decimals', () => {
  const prices = tableOf([1.5, 1.5, 0.1], 'decimal(10,2)');

  test('are taken from rows and plain doubles, rounded as Spark rounds them', async () => {
    const model = indexer().fit(prices);
    expect(model.labels).toEqual(['1.50', '0.10']);
    expect(await onEveryPath(model, rowsOf([0.1, 1.495, 1.494, NaN, 1e20]))).toEqual([1, 0, 2, 2, 2]);
    expect(outputOf(model.transform(tableOf([0.1], 'double')))).toEqual([1]);
  });

  test('are doubles to a model that was fitted on doubles', async () => {
    const model = indexer().fit(tableOf([1.5, 1.5, 0.1]));
    expect(outputOf(model.transform(prices))).toEqual([0, 0, 1]);
    const stages = [sql('CAST(d AS DECIMAL(10,2)) AS x'), model];
    expect(await onEveryPath(new PipelineModel({ stages }), [{ d: 0.1 }])).toEqual([1]);
  });

  test('that SQL computes are doubles to later stages if it was saved without keepsDecimals', async () => {
    const model = fit([sql('x * 1.50 AS d'), sql('string(d) AS y')], tableOf([2], 'int'));
    expect(await onEveryPath(model, rowsOf([2]))).toEqual(['3.00']);
    const released = fromJSON(
      JSON.stringify(model, (key, value) => (key === 'keepsDecimals' ? undefined : value)),
    );
    for (const each of [released, await readSparkModel(await writeSparkModel(released))])
      expect(await onEveryPath(each, rowsOf([2]))).toEqual(['3.0']);
  });

  test('must fit a declared type', () => {
    expect(tableOf([0.1 + 0.2, 1.005], 'decimal(3,2)').toRows()).toEqual(rowsOf([0.3, 1.01]));
    for (const value of [10, NaN, '1'])
      expectError(() => tableOf([1, value], 'decimal(3,2)'), 'WRONG_TYPE', /row 1: .* decimal\(3,2\)/);
  });

  test('are clipped to a value inside the bounds', () => {
    const settings = { inputCols: ['x'], outputCols: ['y'], action: 'clip', threshold: 0.5 };
    const model = new OutlierHandler(settings).fit(prices);
    expect([model.lowerBounds[0], model.upperBounds[0]]).toEqual([
      expect.closeTo(0.629, 3),
      expect.closeTo(1.437, 3),
    ]);
    expect(outputOf(model.transform(prices))).toEqual([1.43, 1.43, 0.63]);
  });
});
