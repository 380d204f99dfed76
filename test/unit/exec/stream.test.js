import { Readable } from 'node:stream';
import {
  Bucketizer,
  CategoryImputer,
  CountVectorizer,
  DataFrame,
  IDF,
  Imputer,
  MinHashLSH,
  MinMaxScaler,
  OneHotEncoder,
  OutlierHandler,
  Pipeline,
  QuantileDiscretizer,
  readCsv,
  readCsvStream,
  RFormula,
  SQLTransformer,
  StandardScaler,
  StringIndexer,
  TargetEncoder,
  Tokenizer,
  VectorAssembler,
  VectorSlicer,
  Vectors,
} from 'cinderml';
import { describe, expect, test } from 'vitest';
import { batchesOf, collect, fitCounting, saved } from '../../support/batches.js';
import { assertSame } from '../../support/compare.js';
import { seeded } from '../../support/random.js';
import { expectRejection } from '../../support/rejection.js';

const random = seeded(3);
const rows = Array.from({ length: 200 }, (_, row) => ({
  a: row % 7 === 3 ? null : random.normal(),
  b: row === 50 ? 1000 : random.normal(),
  s: row % 11 === 5 ? null : random.pick(['x', 'y', 'z']),
  t: random.pick(['p q', 'q r r', 'p']),
  label: random.below(2),
}));
const frame = DataFrame.fromRows(rows);
const batches = batchesOf(frame, 30);

const pipeline = (...stages) => new Pipeline({ stages });
const impute = (inputCol, outputCol = inputCol) => new Imputer({ inputCol, outputCol });
const index = (inputCol, handleInvalid = 'keep') =>
  new StringIndexer({ inputCol, outputCol: `${inputCol}i`, handleInvalid });
const oneHot = (inputCol) => new OneHotEncoder({ inputCol, outputCol: `${inputCol}h` });
const assemble = (inputCols, handleInvalid = 'error') =>
  new VectorAssembler({ inputCols, outputCol: 'v', handleInvalid });
const scale = (inputCol = 'v') => new StandardScaler({ inputCol, outputCol: 'scaled' });
const sql = (statement) => new SQLTransformer({ statement });
const outliers = (action) => new OutlierHandler({ inputCols: ['b'], action });
const quartiles = (inputCol, handleInvalid) =>
  new QuantileDiscretizer({ inputCol, outputCol: 'q', numBuckets: 4, handleInvalid });
const rowsIn = (tables) => tables.flatMap((table) => table.toRows());

describe('passes', () => {
  test.each([
    ['independent estimators', 1, [impute('a'), index('s'), quartiles('b', 'error')]],
    ['one-hot of an index', 1, [index('s'), oneHot('si')]],
    ['the usual five', 2, [impute('a'), index('s'), oneHot('si'), assemble(['a', 'b', 'sih']), scale()]],
    ['a column replaced in place', 2, [impute('a'), quartiles('a', 'error')]],
    ['a column left as it was', 1, [impute('a', 'filled'), quartiles('a', 'keep')]],
    ['filled labels', 2, [new CategoryImputer({ inputCols: ['s'] }), index('s'), oneHot('si')]],
    ['indexers that skip nulls', 1, [index('s', 'skip'), index('t', 'skip'), impute('b')]],
    ['buckets that skip nulls', 1, [quartiles('a', 'skip'), impute('b')]],
    ['a skip on a column that is not made yet', 2, [impute('a'), assemble(['a'], 'skip'), index('t')]],
    ['a skip that needs no model', 1, [index('t'), assemble(['a'], 'skip'), impute('b'), scale()]],
    ['outliers dropped', 2, [outliers('drop'), impute('a')]],
    ['outliers clipped', 1, [outliers('clip'), impute('a')]],
    [
      'a waiting transformer between two that are ready',
      1,
      [impute('a'), assemble(['a', 'b'], 'keep'), index('s')],
    ],
    ['SQL on a waiting column', 1, [impute('a'), sql('SELECT *, a * 2 AS c FROM __THIS__'), index('s')]],
    ['SQL that filters on one', 2, [impute('a'), sql('SELECT * FROM __THIS__ WHERE a > 0'), index('s')]],
    [
      'SQL that renames one',
      2,
      [impute('a'), sql('SELECT a AS b, s FROM __THIS__'), index('s'), quartiles('b', 'error')],
    ],
    [
      'slots that are named by labels',
      2,
      [
        index('s'),
        oneHot('si'),
        assemble(['sih']),
        new VectorSlicer({ inputCol: 'v', outputCol: 'w', names: ['sih_x'] }),
        scale('w'),
      ],
    ],
    [
      'nested pipelines',
      2,
      [pipeline(impute('a'), pipeline(index('s'))), pipeline(index('t'), assemble(['a', 'si'])), scale()],
    ],
    [
      'a chain',
      3,
      [impute('a'), assemble(['a']), scale(), new MinMaxScaler({ inputCol: 'scaled', outputCol: 'm' })],
    ],
    [
      'text',
      2,
      [
        new Tokenizer({ inputCol: 't', outputCol: 'w' }),
        new CountVectorizer({ inputCol: 'w', outputCol: 'v' }),
        new IDF({ inputCol: 'v', outputCol: 'f' }),
        impute('a'),
      ],
    ],
    [
      'an encoder with its usual output',
      3,
      [index('s'), new TargetEncoder({ inputCols: ['si'] }), quartiles('si_indexed', 'error')],
    ],
    ['a formula of numbers', 1, [new RFormula({ formula: 'label ~ b' }), scale('features')]],
    [
      'a formula of text that is not made yet',
      3,
      [
        new CategoryImputer({ inputCols: ['s'] }),
        new RFormula({ formula: 'b ~ s', labelCol: 'y' }),
        quartiles('y', 'error'),
      ],
    ],
    ['no estimator', 1, [assemble(['b'])]],
  ])('%s: %d', async (_, expected, stages) => {
    const { model, passes } = await fitCounting(pipeline(...stages), batches);
    assertSame(saved(model), saved(pipeline(...stages).fit(frame)));
    expect(passes).toBe(expected);
  });

  test('compute only the columns that a fit needs', async () => {
    const wouldFail = new Bucketizer({ inputCol: 'b', outputCol: 'c', splits: [0, 0.1, 0.2] });
    const { stages } = await pipeline(wouldFail, index('t')).fitStream(() => batches);
    expect(stages[1].labels).toEqual(index('t').fit(frame).labels);
  });

  test('stop early where the first row is enough', async () => {
    let read = 0;
    await pipeline(impute('a'), assemble(['a']), new MinHashLSH({ inputCol: 'v' })).fitStream(function* () {
      for (const batch of batches) yield (read++, batch);
    });
    expect(read).toBe(batches.length + 1);
  });

  test('do not start before a misspelt column in a late stage is refused', async () => {
    const { source, state } = endless();
    const stages = pipeline(impute('a'), assemble(['a']), scale('vv'));
    await expectRejection(stages.fitStream(source), 'MISSING_COLUMN', /^StandardScaler.*"vv"/);
    expect(state).toEqual({ read: 1, isClosed: true });
  });
});

function endless() {
  const state = { read: 0, isClosed: false };
  async function* source() {
    try {
      for (;;) yield (state.read++, frame);
    } finally {
      state.isClosed = true;
    }
  }
  return { source, state };
}

/** A web stream as Safari has them, which gives `first` and then nothing. */
function stalled(first = []) {
  const state = { isCancelled: false };
  const stream = new ReadableStream({
    start: (controller) => first.forEach((batch) => controller.enqueue(batch)),
    cancel: () => void (state.isCancelled = true),
  });
  return { source: { getReader: () => stream.getReader() }, state };
}

describe('sources', () => {
  const stages = pipeline(impute('a'), index('s'), assemble(['a', 'si']), scale());

  test.each([
    ['a generator', () => batches.values()],
    [
      'an async generator',
      async function* () {
        yield* batches;
      },
    ],
    ['a promise', async () => batches],
    ['a web stream', () => ReadableStream.from(batches)],
    [
      'a web stream that is not iterable',
      () => Object.assign(ReadableStream.from(batches), { [Symbol.asyncIterator]: undefined }),
    ],
    ['a Node stream', () => Readable.from(batches)],
    ['arrays of rows', () => [[], ...rows.map((row) => [row])]],
  ])('%s', async (_, open) => {
    const model = await stages.fitStream(open);
    assertSame(saved(model), saved(stages.fit(frame)));
    expect(rowsIn(await collect(model.transformStream(open())))).toEqual(model.transform(frame).toRows());
  });

  test('what is not a function, a stream or a batch is refused', async () => {
    await expectRejection(stages.fitStream(batches), 'INVALID_ARGUMENT', /fitStream\(\(\) => batches\)/);
    await expectRejection(
      stages.fitStream(() => frame),
      'INVALID_ARGUMENT',
      /Expected batches.*DataFrame/,
    );
    await expectRejection(
      stages.fitStream(() => [frame, 'a,b']),
      'INVALID_ARGUMENT',
      /row 200: A batch must/,
    );
    await expectRejection(
      stages.fitStream(() => batches, { progress: 1 }),
      'INVALID_ARGUMENT',
      /progress/,
    );
    await expectRejection(
      stages.fitStream(() => []),
      'EMPTY_INPUT',
    );
    await expectRejection(
      collect(assemble(['b']).transformStream(7)),
      'INVALID_ARGUMENT',
      /Expected batches/,
    );
  });

  test('a later pass must give the same rows', async () => {
    const once = batches.values();
    await expectRejection(
      stages.fitStream(() => once),
      'INVALID_ARGUMENT',
      /Pass 2 .* 0 rows, but the first gave 200/,
    );
    const growing = [];
    await expectRejection(
      stages.fitStream(() => (growing.push(frame), growing)),
      'INVALID_ARGUMENT',
      /more rows than the 200/,
    );
  });

  test("a source's own error comes through", async () => {
    const failure = new Error('The disk is gone.');
    function* failing() {
      yield frame;
      throw failure;
    }
    await expect(stages.fitStream(failing)).rejects.toBe(failure);
    await expect(collect(assemble(['b']).transformStream(failing()))).rejects.toBe(failure);
  });

  test('an error gives the row in the whole stream, before any was dropped', async () => {
    const table = DataFrame.fromRows(rows.with(140, { ...rows[140], a: 0, label: -1 }));
    const stages = pipeline(assemble(['a'], 'skip'), oneHot('label'));
    await expectRejection(
      stages.fitStream(() => batchesOf(table, 30)),
      'INVALID_VALUE',
      /^OneHotEncoder, column "label", row 140:/,
    );
    await expectRejection(
      collect(stages.fit(frame).transformStream(batchesOf(table, 30))),
      'INVALID_VALUE',
      /row 140:/,
    );
  });

  test('a setter called during the fit does not reach it', async () => {
    const imputer = impute('a');
    const fitting = pipeline(imputer).fitStream(() => batches);
    imputer.setStrategy('mode');
    expect((await fitting).stages[0].getStrategy()).toBe('mean');
  });
});

describe('progress and aborting', () => {
  test('reports the pass, its rows and each stage', async () => {
    const seen = [];
    const onProgress = ({ stage, pass, rows, fraction }) =>
      seen.push([stage, pass, rows, fraction.toFixed(1)]);
    await pipeline(impute('a'), assemble(['a']), scale()).fitStream(() => batchesOf(frame, 120), {
      onProgress,
    });
    expect(seen.map(String)).toEqual([
      'Imputer,1,120,0.0',
      'Imputer,1,200,0.0',
      'Imputer,1,200,1.0',
      'StandardScaler,2,120,0.6',
      'StandardScaler,2,200,1.0',
      'StandardScaler,2,200,1.0',
    ]);
  });

  test('a timer aborts a source that is always ready', async () => {
    const { source, state } = endless();
    await expectRejection(impute('a').fitStream(source, { signal: AbortSignal.timeout(1) }), 'ABORTED');
    expect(state.isClosed).toBe(true);
  });

  test('an abort cancels a source that is stuck', async () => {
    const { source, state } = stalled([frame]);
    await expectRejection(
      impute('a').fitStream(() => source, { signal: AbortSignal.timeout(5) }),
      'ABORTED',
    );
    expect(state.isCancelled).toBe(true);
  });

  test('a signal that is already aborted opens nothing', async () => {
    const fitting = impute('a').fitStream(() => expect.unreachable(), { signal: AbortSignal.abort('why') });
    await expect(fitting).rejects.toMatchObject({ code: 'ABORTED', cause: 'why' });
  });
});

describe('transformStream', () => {
  test('reads a batch only when asked, and closes the source when left', async () => {
    const { source, state } = endless();
    for await (const table of assemble(['b']).transformStream(source(), { select: ['v'] })) {
      await new Promise((resolve) => setTimeout(resolve));
      expect(table.columns).toEqual(['v']);
      break;
    }
    expect(state).toEqual({ read: 1, isClosed: true });
  });

  test('closes the source after an error', async () => {
    const { source, state } = endless();
    await expectRejection(collect(assemble(['a']).transformStream(source())), 'NULL_VALUE');
    expect(state.isClosed).toBe(true);
  });

  test('is the source of a web stream', async () => {
    const stream = new ReadableStream(assemble(['b']).transformStream(batches));
    expect(rowsIn(await collect(stream))).toEqual(assemble(['b']).transform(frame).toRows());
  });

  test.each([false, true])('cancels a stuck source, with a read waiting: %s', async (reads) => {
    const { source, state } = stalled();
    const stream = new ReadableStream(assemble(['b']).transformStream(source), {
      highWaterMark: Number(reads),
    });
    await new Promise((resolve) => setTimeout(resolve));
    await stream.cancel();
    expect(state.isCancelled).toBe(true);
  });

  test('names slots by the first vector of the stream', async () => {
    const tables = [
      [1, 2],
      [3, 4, 5],
    ].map((values) => DataFrame.fromRows([{ u: Vectors.dense(values) }]));
    const stages = pipeline(
      assemble(['u']),
      new VectorSlicer({ inputCol: 'v', outputCol: 'w', names: ['u_1'] }),
    );
    const model = await stages.fitStream(() => tables);
    expect(rowsIn(await collect(model.transformStream(tables)))).toEqual(
      model.transform(tables[0].union(tables[1])).toRows(),
    );
  });
});

describe('a type that changes', () => {
  const column = (type, ...values) =>
    DataFrame.fromRows(
      values.map((x) => ({ x, other: 1 })),
      { x: type, other: 'double' },
    );
  const widening = [
    column('int', 1, null, 2),
    column('bigint', 2 ** 40),
    column('double', 0.5),
    column('int', 1),
  ];
  const whole = column('double', 1, null, 2, 2 ** 40, 0.5, 1);

  const late = [column('int', 1, null, 2), column('double', 0.5)];
  const halves = late[0].union(late[1]);

  test('to a wider one costs one more pass', async () => {
    const stages = pipeline(index('x'), impute('x'), assemble(['x']), scale());
    const { model, passes } = await fitCounting(stages, widening);
    assertSame(saved(model), saved(stages.fit(whole)));
    expect(passes).toBe(3);
  });

  test('costs nothing in a column that the first pass does not read', async () => {
    const stages = pipeline(
      impute('other'),
      assemble(['other', 'x'], 'keep'),
      new MinMaxScaler({ inputCol: 'v', outputCol: 'm' }),
    );
    const { model, passes } = await fitCounting(stages, widening);
    expect([saved(model), passes]).toEqual([saved(stages.fit(whole)), 2]);
  });

  test.each([
    ['double', 'string', ['b', 'a', 'b'], index('x')],
    ['double', 'string', ['b', 'a', 'b'], new CategoryImputer({ inputCols: ['x'] })],
    ['string', 'int', [1, 2, 2], impute('x')],
  ])('from nulls taken as %s to %s gives the result of one table', async (guess, type, values, stage) => {
    const parts = [column(guess, null, null), column(type, ...values), column(guess, null)];
    const table = column(type, null, null, ...values, null);
    const model = await stage.fitStream(() => parts);
    expect(saved(model)).toEqual(saved(stage.fit(table)));
    expect(rowsIn(await collect(model.transformStream(parts)))).toEqual(model.transform(table).toRows());
  });

  test('from numbers to text is refused, if the column is read', async () => {
    const parts = [column('int', 1, 2), column('string', 'n/a')];
    const message =
      /column "x", row 2: .* as string, but earlier rows were taken as int.*types: \{ "x": "string" \}/;
    await expectRejection(
      index('x').fitStream(() => parts),
      'WRONG_TYPE',
      message,
    );
    const later = pipeline(impute('other'), assemble(['other', 'x']), scale());
    await expectRejection(
      later.fitStream(() => parts),
      'WRONG_TYPE',
      message,
    );
    await expectRejection(collect(assemble(['x']).transformStream(parts)), 'WRONG_TYPE', message);
    expect((await fitCounting(impute('other'), parts)).passes).toBe(1);
  });

  test('is taken by transformStream only if the rows that have gone out stay right', async () => {
    const assembler = assemble(['x'], 'keep');
    expect(rowsIn(await collect(assembler.transformStream(widening)))).toEqual(
      assembler.transform(whole).toRows(),
    );
    for (const stage of [impute('x'), index('x')])
      await expectRejection(
        collect(stage.fit(halves).transformStream(late)),
        'WRONG_TYPE',
        /column "x", row 3: .* as double.*look ahead/,
      );
  });

  test.each([
    ['widens', late, halves, 2],
    ['stays narrow', [late[0], late[0]], late[0].union(late[0]), 2],
    ['starts wide', [halves, late[0]], halves.union(late[0]), 1],
  ])('transformStream of a function looks ahead at a column that %s', async (_, parts, table, expected) => {
    const model = pipeline(index('x'), impute('x')).fit(halves);
    let passes = 0;
    const tables = await collect(model.transformStream(() => (passes++, parts)));
    expect([rowsIn(tables), passes]).toEqual([model.transform(table).toRows(), expected]);
  });

  test('a key may be absent from rows, but a column not from a later table', async () => {
    const sparse = [{ other: 1 }, { x: 2, other: 1 }, { other: 1 }, { x: 5, other: 1 }];
    const model = await impute('x').fitStream(() => sparse.map((row) => [row]));
    expect(model.surrogateDF.toRows()).toEqual([{ x: 3.5 }]);
    await expectRejection(
      impute('x').fitStream(() => [whole, whole.drop('x')]),
      'MISSING_COLUMN',
      /column "x", row 6/,
    );
    function* never() {
      for (;;) yield rows;
    }
    await expectRejection(impute('x').fitStream(never), 'MISSING_COLUMN', /no column "x"/);
  });

  test('a column that appears late joins the dot of a formula', async () => {
    const parts = [column('double', 1).drop('x'), column('double', 2)].map((part) =>
      part.withColumn('y', () => 1),
    );
    const model = await new RFormula({ formula: 'y ~ .' }).fitStream(() => parts);
    expect(model.resolvedFormula.terms).toEqual([['other'], ['x']]);
  });
});

test('a new model takes an int for another label than a double, as its saved form and Spark do', async () => {
  const [doubles, ints] = ['double', 'int'].map((x) => DataFrame.fromRows([{ x: 1 }], { x }));
  for (const model of [index('x').fit(doubles), await index('x').fitStream(() => [doubles])])
    expect(model.transform(ints).column('xi').toArray()).toEqual([1]);
});

test('a CSV column that turns from int to double on its last line gives the results of the whole file', async () => {
  const text = `x,y\n${'1,1\n,2\n2,3\n'.repeat(200)}0.5,4\n`;
  const open = () => readCsvStream([text], { batchBytes: 200 });
  expect((await collect(open()))[0].dtypes[0]).toEqual(['x', 'int']);
  const stages = pipeline(index('x'), impute('x'));
  const whole = stages.fit(readCsv(text));
  const model = await stages.fitStream(open);
  expect(saved(model)).toEqual(saved(whole));
  expect(rowsIn(await collect(model.transformStream(open)))).toEqual(whole.transform(readCsv(text)).toRows());
});
