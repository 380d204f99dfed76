// What every stage promises. A stage comes under this suite by being exported and having a fixture.
import { deepStrictEqual as assertEqual } from 'node:assert';
import * as cinderml from 'cinderml';
import { describe, expect, test } from 'vitest';
import { Stage } from '../../bindings/ml/stage/stage.js';
import { Model } from '../../bindings/ml/stage/model.js';
import { allGroups } from '../support/cases.js';
import { assertSame, assertSameTable, BITS } from '../support/compare.js';
import {
  expectError,
  frameOf,
  pipelineOf,
  plain,
  plainRows,
  plainTable,
  rowsOf,
  stageOf,
} from '../support/library.js';

const { CinderError, fromJSON, PipelineModel } = cinderml;
const WRAPPERS = ['Pipeline', 'PipelineModel'];

const exported = Object.entries(cinderml).filter(
  ([name, Class]) => Class.prototype instanceof Stage && !WRAPPERS.includes(name),
);
const stages = exported.filter(([, Class]) => !(Class.prototype instanceof Model));
const fixtures = allGroups().flatMap(([, cases]) => cases.filter((each) => each.stages && each.expect.table));
const throughJson = (stage) => fromJSON(JSON.parse(JSON.stringify(stage)));
const capitalized = (name) => name[0].toUpperCase() + name.slice(1);

/** A fixture's tables, and what its stages make of them. Every promise is checked against this one fit. */
function outcomeOf({ stages: described, input, apply = input }) {
  const [training, frame, rows] = [frameOf(input), frameOf(apply), rowsOf(apply)];
  const pipeline = pipelineOf(described);
  const model = pipeline.fit(training);
  const before = new PipelineModel({ stages: model.stages.slice(0, -1) });
  const table = model.transform(frame);
  return { described, input, apply, training, frame, rows, pipeline, model, before, table };
}

function sameByRowAndWithSelect({ model, frame, rows, table }) {
  const results = rows.flatMap((row) => model.transformRow(row) ?? []);
  assertSameTable(plainRows(results, table.dtypes), plainTable(table), BITS);
  for (const row of results) assertEqual(Object.keys(row).sort(), table.columns.sort());
  const select = table.columns.slice(-1);
  assertEqual(model.transform(frame, { select }).toRows(), table.select(select).toRows());
}

function sameByVectorUnlessRefused({ model: { stages: all }, before, frame }) {
  const model = all.at(-1);
  // Binarizer takes a NaN threshold for numbers only.
  if (Number.isNaN(model.params.threshold))
    return expectError(() => model.transformVector([1]), 'INVALID_PARAM', /NaN/);
  if (!model.vectorMap()) return expectError(() => model.transformVector([1]), 'UNSUPPORTED');
  const { inputCol = model.params.featuresCol, outputCol } = model.params;
  const given = before.transform(frame);
  if (Object.fromEntries(given.dtypes)[inputCol] !== 'vector') return;
  for (const row of model.transform(given).toRows())
    assertSame(plain(model.transformVector(row[inputCol])), plain(row[outputCol]), BITS);
}

function sameAfterJsonFittedOrNot({ pipeline, model, training, frame, table }) {
  const loaded = throughJson(model);
  assertEqual(loaded.toJSON(), model.toJSON());
  for (const each of [loaded, throughJson(pipeline).fit(training)])
    assertEqual(each.transform(frame).toRows(), table.toRows());
}

/** A model and its table as plain data, or the error: a fit may pass over a row that its model refuses. */
function resultOrRefusal(work) {
  try {
    const { model, frame } = work();
    return [{ ...model.toJSON(), uid: undefined }, frame.schema, frame.toRows()];
  } catch (error) {
    expect(error).toBeInstanceOf(CinderError);
    // An error in `select` names the stage that was called, which is the estimator or its model.
    return [error.code, error.message.replace(/^(\w+)Model:/, '$1:')];
  }
}

function sameByFitTransform({ described, pipeline, training, before, table }) {
  const last = stageOf(described.at(-1));
  const uses = [[pipeline, () => training]];
  if (last.fit) uses.push([last, () => before.transform(training)]);
  for (const [estimator, input] of uses) {
    for (const options of [{}, { select: table.columns.slice(-1) }]) {
      const inTwoCalls = () => {
        const model = estimator.fit(input());
        return { model, frame: model.transform(input(), options) };
      };
      const inOne = () => estimator.fitTransform(input(), options);
      assertEqual(resultOrRefusal(inOne), resultOrRefusal(inTwoCalls));
    }
  }
}

function sameThroughSetters({ described }) {
  const { class: name, params } = described.at(-1);
  const stage = new cinderml[name]();
  for (const [param, value] of Object.entries(params))
    expect(stage[`set${capitalized(param)}`](value)).toBe(stage);
  assertEqual(stage.toJSON().params, stageOf(described.at(-1)).toJSON().params);
}

function takesAnEmptyTable({ pipeline, model, training, frame, table }) {
  const empty = (each) => frameOf({ schema: each.dtypes, rows: [] });
  const result = model.transform(empty(frame));
  assertEqual([result.count(), result.dtypes], [0, table.dtypes]);
  try {
    pipeline.fit(empty(training));
  } catch (error) {
    expect(error).toBeInstanceOf(CinderError);
  }
}

function leftItsInputsUnchanged({ input, apply, training, frame, rows }) {
  assertEqual(training.toRows(), frameOf(input).toRows());
  assertEqual(frame.toRows(), frameOf(apply).toRows());
  assertEqual(rows, rowsOf(apply));
}

const PROMISES = [
  sameByRowAndWithSelect,
  sameByVectorUnlessRefused,
  sameAfterJsonFittedOrNot,
  sameByFitTransform,
  sameThroughSetters,
  takesAnEmptyTable,
  leftItsInputsUnchanged,
];

test('every model class is exported with its estimator', () => {
  const models = stages.flatMap(([, Class]) => Class.kind.model ?? []);
  for (const Class of models) expect(cinderml[Class.kind.name]).toBe(Class);
  for (const [name, Class] of exported) expect(Class.kind.name).toBe(name);
});

describe.each(stages)('%s', (name, Class) => {
  const own = fixtures.filter((fixture) => fixture.stages.at(-1).class === name);

  test('has a fixture', () => expect(own.length).toBeGreaterThan(0));

  test('refuses an unknown parameter, and a bad value for each known one', () => {
    expectError(() => new Class({ noSuchParam: 1 }), 'UNKNOWN_PARAM', new RegExp(`^${name}: .*noSuchParam`));
    for (const param of Object.keys(Class.kind.params)) {
      expectError(
        () => new Class({ [param]: () => 1 }),
        'INVALID_PARAM',
        new RegExp(`^${name}: ${param} must be`),
      );
      expectError(() => new Class()[`set${capitalized(param)}`](Symbol('bad')), 'INVALID_PARAM');
    }
  });

  test('refuses what is not a table, a missing column and a column of the wrong type', () => {
    const outcome = outcomeOf(own[0]);
    const [stage, model] = [stageOf(own[0].stages.at(-1)), outcome.model.stages.at(-1)];
    const training = outcome.before.transform(outcome.training);
    const run = (frame) => (stage.fit ? stage.fit(frame) : stage.transform(frame));
    expectError(() => run([{ a: 1 }]), 'INVALID_ARGUMENT');
    expectError(() => model.transformRow(null), 'INVALID_ARGUMENT');
    const unrelated = frameOf({ schema: [['unrelated', 'double']], rows: [[1]] });
    expectError(() => run(unrelated), 'MISSING_COLUMN');
    expectError(() => model.transform(unrelated), 'MISSING_COLUMN');
    expectError(() => model.transformRow({ unrelated: 1 }), 'MISSING_COLUMN');
    const schema = training.columns.map((column) => [column, 'array<array<date>>']);
    expectError(() => run(frameOf({ schema, rows: [schema.map(() => [[]])] })), 'WRONG_TYPE');
  });

  test.each(own.map((fixture) => [fixture.name, fixture]))('keeps every promise on: %s', (_, fixture) => {
    const outcome = outcomeOf(fixture);
    for (const check of PROMISES) check(outcome);
  });
});
