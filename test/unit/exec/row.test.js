import {
  Bucketizer,
  DataFrame,
  fromJSON,
  Normalizer,
  OneHotEncoder,
  Pipeline,
  PipelineModel,
  SQLTransformer,
  StandardScaler,
  StringIndexer,
  VectorAssembler,
  VectorSizeHint,
} from 'cinderml';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { expectError } from '../../support/library.js';
import { seeded } from '../../support/random.js';

afterEach(() => vi.restoreAllMocks());

const list = (length, item) => Array.from({ length }, (_, i) => item(i));
const sql = (columns) => new SQLTransformer({ statement: `SELECT ${columns} FROM __THIS__` });
const bucketizer = () => new Bucketizer({ inputCol: 'x', outputCol: 'y', splits: [0, 1, 2] });

/** Gives a function that tells how often the stage has been planned since. */
function countPlannings(stage) {
  const plan = vi.spyOn(stage, 'plan');
  return () => plan.mock.calls.length;
}

/** The result from a copy of the model that has seen no other row. */
const freshResult = (model, row) => fromJSON(model.toJSON()).transformRow(row);

test('rows of different shapes each keep their own keys through one stage', () => {
  const stage = bucketizer();
  const rows = [
    { id: 1, x: 1 },
    { x: 1 },
    { x: 1, id: 2 },
    { id: 3, x: 1, more: 'a' },
    JSON.parse('{"__proto__": 4, "x": 1}'),
    Object.assign(Object.create(null), { id: 5, x: 1 }),
  ];
  for (const first of rows) {
    stage.setOutputCol('y').transformRow(first);
    for (const row of rows)
      expect(Object.entries(stage.transformRow(row))).toEqual([...Object.entries(row), ['y', 1]]);
    expectError(() => stage.transformRow({ id: 1 }), 'MISSING_COLUMN');
    expectError(() => stage.transformRow({ id: 1, x: 1, y: 0 }), 'DUPLICATE_COLUMN');
  }
});

describe('a setter', () => {
  test('on an unrelated stage does not make a model plan again', () => {
    const [model, other] = [new PipelineModel({ stages: [bucketizer()] }), bucketizer()];
    const plannings = countPlannings(model);
    for (let i = 0; i < 20; i++) {
      other.setOutputCol(`y${i}`);
      expect(model.transformRow({ x: 1.5 })).toEqual({ x: 1.5, y: 1 });
    }
    expect(plannings()).toBe(1);
  });

  test('on a pipeline or its stages does not reach the model that it gave', () => {
    const stage = bucketizer();
    const pipeline = new Pipeline({ stages: [stage] });
    const model = pipeline.fit(DataFrame.fromRows([{ x: 0.5 }]));
    const plannings = countPlannings(model);
    model.transformRow({ x: 1.5 });
    stage.setSplits([0, 2, 4]);
    pipeline.setStages([]);
    expect(model.transformRow({ x: 1.5 })).toEqual({ x: 1.5, y: 1 });
    expect(plannings()).toBe(1);
  });

  test('on a nested stage takes effect in every model that holds it, for one planning', () => {
    const stage = bucketizer();
    const inner = new PipelineModel({ stages: [stage] });
    const outer = new PipelineModel({ stages: [inner] });
    const plannings = countPlannings(outer);
    const buckets = () => [outer, outer, inner, stage].map((each) => each.transformRow({ x: 1.5 }).y);
    expect(buckets()).toEqual([1, 1, 1, 1]);
    stage.setSplits([0, 2, 4]);
    expect(buckets()).toEqual([0, 0, 0, 0]);
    stage.setSplits([-1, 0, 1, 2]);
    expect(buckets()).toEqual([2, 2, 2, 2]);
    expect(plannings()).toBe(3);
  });

  test('counts on a stage that has been put in, and no longer on one that has been taken out', () => {
    const [first, second] = [bucketizer(), bucketizer().setOutputCol('z')];
    const inner = new PipelineModel({ stages: [first] });
    const outer = new PipelineModel({ stages: [inner] });
    outer.transformRow({ x: 1.5 });
    inner.setStages([second]);
    expect(outer.transformRow({ x: 1.5 })).toEqual({ x: 1.5, z: 1 });
    second.setOutputCol('w');
    expect(outer.transformRow({ x: 1.5 })).toEqual({ x: 1.5, w: 1 });
    const plannings = countPlannings(outer);
    first.setOutputCol('v');
    outer.transformRow({ x: 1.5 });
    expect(plannings()).toBe(0);
  });
});

describe.each([8, 24])('with %i columns that were whole in training', (width) => {
  const names = list(width, (i) => `c${i}`);
  const rowOf = (cell) => Object.fromEntries(names.map((name) => [name, cell()]));

  function fitted(...stages) {
    const random = seeded(1);
    const rows = list(20, () => names.map(() => random.below(100)));
    const columns = names.map((name, i) => [name, Int32Array.from(rows, (row) => row[i])]);
    const frame = DataFrame.fromColumns(Object.fromEntries(columns));
    expect(frame.dtypes).toEqual(names.map((name) => [name, 'int']));
    return new Pipeline({ stages }).fit(frame);
  }

  /** Serves rows whose cells are each drawn from `kinds`, and gives the number of plannings. */
  function planningsToServe(model, kinds) {
    const random = seeded(2);
    const rows = list(400, () => rowOf(() => random.pick(kinds)(random.below(100))));
    const expected = rows.map((row) => freshResult(model, row));
    const plannings = countPlannings(model);
    expect(rows.map((row) => model.transformRow(row))).toEqual(expected);
    return plannings();
  }

  const [whole, fractional, missing] = [(n) => n, (n) => n + 0.5, () => null];

  // Each planning after the first must meet a column in a type that is new for it.
  test('rows that are fractional at random take at most a planning for each column', () => {
    const model = fitted(
      new VectorAssembler({ inputCols: names, outputCol: 'raw' }),
      new StandardScaler({ inputCol: 'raw', outputCol: 'features', withMean: true }),
    );
    expect(planningsToServe(model, [whole, fractional])).toBeLessThanOrEqual(width + 1);
  });

  test('so do rows with nulls too, through SQL whose results show the types', () => {
    const columns = names.map((name) => `CAST(${name} * 2 AS STRING) AS ${name}Text`);
    const model = fitted(sql(`*, ${columns.join(', ')}`));
    expect(planningsToServe(model, [whole, fractional, missing])).toBeLessThanOrEqual(width + 1);
    expect([3, 3.5, null].map((cell) => model.transformRow(rowOf(() => cell)).c0Text)).toEqual([
      '6',
      '7.0',
      null,
    ]);
  });

  test('so do rows whose nulls SQL fills for a later stage', () => {
    const model = fitted(
      sql(names.map((name) => `coalesce(${name}, 0) AS ${name}`).join(', ')),
      new VectorAssembler({ inputCols: names, outputCol: 'features' }),
    );
    expect(planningsToServe(model, [whole, fractional, missing])).toBeLessThanOrEqual(width + 1);
  });

  // An expression is one step, and its result's type depends on all of its columns.
  test('one expression that reads them all is planned once for each mix of their types', () => {
    const model = fitted(sql(`CAST(${names.join(' + ')} AS STRING) AS total`));
    const first = planningsToServe(model, [whole, fractional]);
    expect(first).toBeLessThanOrEqual(2 ** width);
    expect(planningsToServe(model, [whole, fractional])).toBe(first);
  });
});

test('null and other values at random, through SQL that was never fitted, take few plannings', () => {
  const [random, names] = [seeded(3), list(10, (i) => `c${i}`)];
  const stage = sql(`*, ${names.map((name) => `coalesce(${name}, 0) AS ${name}Filled`).join(', ')}`);
  const cell = () => random.pick([null, 1, 2.5]);
  const rows = list(400, () => Object.fromEntries(names.map((name) => [name, cell()])));
  const plannings = countPlannings(stage);
  for (const row of rows) expect(stage.transformRow(row)).toEqual(freshResult(stage, row));
  expect(plannings()).toBeLessThanOrEqual(names.length + 1);
});

test.each(['*, x + 1 AS y', 'x + 1 AS y, *'])('40 sets of keys are planned once for SELECT %s', (columns) => {
  const stage = sql(columns);
  const plannings = countPlannings(stage);
  const serve = (x) => {
    for (const row of list(40, (i) => ({ x, [`key${i}`]: `${x}-${i}` })))
      expect(stage.transformRow(row)).toEqual({ ...row, y: x + 1 });
  };
  serve(1);
  const first = plannings();
  expect(first).toBeGreaterThan(0);
  serve(2);
  expect(plannings()).toBe(first);
});

test.each([
  ['a size hint', () => new VectorSizeHint({ inputCol: 'hot', size: 1 }), 'hot'],
  ['an alias', () => sql('hot AS y'), 'y'],
  ['a vector map', () => new Normalizer({ inputCol: 'hot', outputCol: 'y' }), 'y'],
  ['the assembler', () => new VectorAssembler({ inputCols: ['hot'], outputCol: 'y' }), 'y'],
])('writing to a one-hot vector that came through %s leaves later rows alone', (_, make, name) => {
  const stages = [
    new StringIndexer({ inputCol: 's', outputCol: 'index' }),
    new OneHotEncoder({ inputCol: 'index', outputCol: 'hot' }),
    make(),
  ];
  const model = new Pipeline({ stages }).fit(DataFrame.fromColumns({ s: ['a', 'b', 'a'] }));
  const serve = () => model.transformRow({ s: 'a' }, { select: [name] })[name];
  const first = serve();
  first.values.fill(99);
  first.indices?.fill(99);
  expect([...serve().toArray()]).toEqual([1]);
});
