import {
  Bucketizer,
  DataFrame,
  HashingTF,
  MinMaxScaler,
  Normalizer,
  Pipeline,
  PipelineModel,
  StandardScaler,
  StandardScalerModel,
  Tokenizer,
  VectorAssembler,
  Vectors,
} from 'cinderml';
import { describe, expect, test } from 'vitest';
import { assertSame } from '../../../support/compare.js';
import { expectError, plain } from '../../../support/library.js';

const people = DataFrame.fromRows(
  [
    { age: 20, fare: 1 },
    { age: 30, fare: 2 },
    { age: 40, fare: 6 },
  ],
  { age: 'int', fare: 'double' },
);
const assembler = () => new VectorAssembler({ inputCols: ['age', 'fare'], outputCol: 'raw' });
const scaler = () => new StandardScaler({ inputCol: 'raw', outputCol: 'scaled', withMean: true });
const fitted = () => new Pipeline({ stages: [assembler(), scaler()] }).fit(people);

describe('parameters', () => {
  test('a misspelt one is named with the right one', () => {
    expectError(() => new StandardScaler({ withmean: true }), 'UNKNOWN_PARAM', /Did you mean "withMean"/);
    expectError(() => fitted().transform(people, { selct: [] }), 'INVALID_ARGUMENT', /Did you mean "select"/);
  });

  test('a missing one is named with its setter', () => {
    expectError(
      () => new Tokenizer().transform(people),
      'MISSING_PARAM',
      /^Tokenizer: inputCol .* setInputCol/,
    );
  });

  test('getters give defaults, and the default output is named after the stage', () => {
    const stage = new HashingTF();
    expect([stage.getNumFeatures(), stage.getOutputCol()]).toEqual([2 ** 18, `${stage.uid}__output`]);
  });

  test('an array is copied, so later changes to it do nothing', () => {
    const splits = [0, 1, 2];
    const stage = new Bucketizer({ splits });
    splits[1] = 5;
    expect(stage.getSplits()).toEqual([0, 1, 2]);
  });
});

describe('a fitted model', () => {
  test('is separate from the stages that made it', () => {
    const stages = [assembler(), scaler()];
    const model = new Pipeline({ stages }).fit(people);
    stages[0].setInputCols(['fare']);
    stages[1].setWithMean(false);
    expect(model.transformRow({ age: 30, fare: 3 }).scaled.toArray()).toEqual([0, 0]);
  });

  test('follows a setter on one of its own stages, even after rows were planned', () => {
    const model = fitted();
    model.transformRow({ age: 40, fare: 3 });
    model.stages[1].setWithStd(false).setOutputCol('centred');
    expect(model.transformRow({ age: 40, fare: 3 }).centred.toArray()).toEqual([10, 0]);
  });

  test('has learnt values that cannot be changed, and cannot be made without them', () => {
    const { mean } = fitted().stages[1];
    expect(() => (mean.values[0] = 0)).toThrow(TypeError);
    expect(mean.toArray()).toEqual([30, 3]);
    expectError(() => new StandardScalerModel(), 'INVALID_MODEL', /fit/);
  });

  test('may nest', () => {
    const nested = new Pipeline({ stages: [new Pipeline({ stages: [assembler()] }), scaler()] }).fit(people);
    expect(nested.transform(people).toRows()).toEqual(fitted().transform(people).toRows());
  });

  test('maps a vector if its stages chain vectors', () => {
    const scale = fitted().stages[1];
    const chain = (inputCol) =>
      new PipelineModel({ stages: [scale, new Normalizer({ inputCol, outputCol: 'unit' })] });
    expect(chain('scaled').transformVector(Float32Array.of(50, 3)).toArray()).toEqual([1, 0]);
    expectError(() => chain('raw').transformVector([50, 3]), 'UNSUPPORTED');
  });
});

describe('a row', () => {
  test('keeps keys that no stage reads, whatever they hold', () => {
    const request = { nested: new Map() };
    expect(fitted().transformRow({ age: 30, fare: 3, request }).request).toBe(request);
  });

  test('may have a fraction where training had whole numbers, in any order of calls', () => {
    const model = fitted();
    expect([30, 35.5, 30].map((age) => model.transformRow({ age, fare: 3 }).raw.values[0])).toEqual([
      30, 35.5, 30,
    ]);
  });

  test('is refused if a key is missing or of another kind, also after a good row', () => {
    const model = fitted();
    model.transformRow({ age: 30, fare: 3 });
    expectError(
      () => model.transformRow({ Age: 30, fare: 3 }),
      'MISSING_COLUMN',
      /no column "age". Did you mean "Age"/,
    );
    expectError(() => model.transformRow({ age: '30', fare: 3 }), 'WRONG_TYPE', /column "age": "30" is not/);
    expectError(
      () => model.transformRow({ age: undefined, fare: 3 }),
      'NULL_VALUE',
      /^VectorAssembler, column "age"/,
    );
    expectError(() => model.transformRow({ age: 30, fare: 3, raw: 1 }), 'DUPLICATE_COLUMN');
  });

  test('takes the term type that the table had', () => {
    const hashing = new HashingTF({ inputCol: 'ids', outputCol: 'tf' });
    const model = new Pipeline({ stages: [hashing] }).fit(
      DataFrame.fromRows([{ ids: [7] }], { ids: 'array<int>' }),
    );
    expect(model.transformRow({ ids: [7] }).tf.indices).toEqual([hashing.indexOf(7, 'int')]);
    expect(hashing.transformRow({ ids: [7] }).tf.indices).toEqual([hashing.indexOf(7)]);
    expect(hashing.indexOf(7)).not.toBe(hashing.indexOf(7, 'int'));
  });

  test('takes a plain array, a typed array or a vector that came through JSON', () => {
    const stage = new Normalizer({ inputCol: 'v', outputCol: 'unit' });
    for (const v of [[0, 4], Int32Array.of(0, 4), JSON.parse(JSON.stringify(Vectors.sparse(2, [1], [4])))]) {
      expect(stage.transformRow({ v }).unit.toArray()).toEqual([0, 1]);
      expect(
        stage
          .transform(DataFrame.fromRows([{ v }]))
          .column('unit')
          .get(0)
          .toArray(),
      ).toEqual([0, 1]);
    }
  });

  test('may have columns called __proto__ and constructor', () => {
    const stage = new Tokenizer({ inputCol: 'constructor', outputCol: '__proto__' });
    expect(Object.entries(stage.transformRow({ constructor: 'A b' }))).toEqual([
      ['constructor', 'A b'],
      ['__proto__', ['a', 'b']],
    ]);
    expectError(() => stage.transformRow({}), 'MISSING_COLUMN');
  });

  test('with select has only those columns', () => {
    expect(Object.keys(fitted().transformRow({ age: 30, fare: 3 }, { select: ['scaled', 'age'] }))).toEqual([
      'scaled',
      'age',
    ]);
  });
});

describe('a large table', () => {
  const x = Float64Array.from({ length: 30000 }, (_, i) => (i % 3 === 0 ? NaN : i));
  const frame = DataFrame.fromColumns({ x });
  const modelUpTo = (highest) =>
    new PipelineModel({
      stages: [
        new VectorAssembler({ inputCols: ['x'], outputCol: 'v', handleInvalid: 'skip' }),
        new Bucketizer({ inputCol: 'x', outputCol: 'b', splits: [0, 100, highest] }),
        new VectorAssembler({ inputCols: ['v', 'b'], outputCol: 'y' }),
      ],
    });

  test('gives the same with select, which runs it in batches', () => {
    const model = modelUpTo(Infinity);
    expect(model.transform(frame, { select: ['y', 'x'] }).toRows()).toEqual(
      model.transform(frame).select('y', 'x').toRows(),
    );
  });

  test('names a bad row by its place in the input, after skipped rows and across batches', () => {
    for (const options of [undefined, { select: ['y'] }]) {
      expectError(
        () => modelUpTo(20000).transform(frame, options),
        'INVALID_VALUE',
        /^Bucketizer, column "x", row 20002: 20002.0 is outside/,
      );
    }
  });
});

describe('inverseTransform', () => {
  const rows = [
    [1, 7, 0, 0, -2],
    [4, 7, 0, 3, 0],
    [0, 7, 0, 0, 5],
  ];
  const sparse = (row) =>
    Vectors.sparse(
      5,
      [...row.keys()].filter((i) => row[i]),
      row.filter(Boolean),
    );
  const columns = { inputCol: 'x', outputCol: 'y' };

  test.each([
    new StandardScaler(columns),
    new StandardScaler({ ...columns, withMean: true }),
    new StandardScaler({ ...columns, withMean: true, withStd: false }),
    new MinMaxScaler(columns),
    new MinMaxScaler({ ...columns, min: -3, max: 2 }),
  ])('undoes scaler %#, constant slots included', (estimator) => {
    for (const make of [Vectors.dense, sparse]) {
      const frame = DataFrame.fromColumns({ x: rows.map((row) => make(row)) });
      const model = estimator.fit(frame);
      const scaled = model.transform(frame, { select: ['y'] });
      assertSame(model.inverseTransform(scaled).column('x').toArray().map(plain), rows);
      assertSame(
        scaled
          .column('y')
          .toArray()
          .map((vector) => plain(model.inverseTransform(vector))),
        rows,
      );
      expect(model.inverseTransform(scaled, { outputCol: 'back' }).columns).toEqual(['y', 'back']);
    }
  });
});

test('a nested pipeline fits past a row that only an unread column refuses', () => {
  const rows = ['a b', null].map((text, i) => ({ text, x: [2 * i + 2] }));
  const inner = new Pipeline({ stages: [new MinMaxScaler({ inputCol: 'x', outputCol: 'y' })] });
  const stages = [new Tokenizer({ inputCol: 'text', outputCol: 'words' }), inner];
  const model = new Pipeline({ stages }).fit(DataFrame.fromRows(rows, { text: 'string', x: 'vector' }));
  expect(plain(model.transformRow({ text: 'c', x: [3] }).y)).toEqual([0.5]);
});
