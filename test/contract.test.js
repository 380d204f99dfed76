// What every stage promises. A stage comes under this suite by being exported and having a fixture.
import * as cinderml from 'cinderml';
import { describe, expect, test } from 'vitest';
import { Stage } from '../bindings/stage/stage.js';
import { Model } from '../bindings/stage/model.js';
import { allGroups } from './support/cases.js';
import { assertSame, assertSameTable } from './support/compare.js';
import {
  expectError,
  frameOf,
  pipelineOf,
  plain,
  plainRows,
  plainTable,
  rowsOf,
  stageOf,
} from './support/library.js';

const { CinderError, fromJSON } = cinderml;
const WRAPPERS = ['Pipeline', 'PipelineModel'];

const exported = Object.entries(cinderml).filter(
  ([name, Class]) => Class.prototype instanceof Stage && !WRAPPERS.includes(name),
);
const stages = exported.filter(([, Class]) => !(Class.prototype instanceof Model));
const fixtures = allGroups().flatMap(([, cases]) => cases.filter((each) => each.stages && each.expect.table));
const throughJson = (stage) => fromJSON(JSON.parse(JSON.stringify(stage)));
const capitalized = (name) => name[0].toUpperCase() + name.slice(1);

/** The fixture's last stage on its own, with the tables that the stages before it give. */
function isolate({ stages: described, input, apply = input }) {
  const before = pipelineOf(described.slice(0, -1)).fit(frameOf(input));
  const training = before.transform(frameOf(input));
  const stage = stageOf(described.at(-1));
  return { stage, training, frame: before.transform(frameOf(apply)), model: stage.fit?.(training) ?? stage };
}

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
    const { stage, model, training } = isolate(own[0]);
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

  describe.each(own.map((fixture) => [fixture.name, fixture]))('%s', (_, fixture) => {
    const { input, apply = input } = fixture;
    const fitWhole = () => pipelineOf(fixture.stages).fit(frameOf(input));

    test('leaves its inputs unchanged', () => {
      const [training, frame, rows] = [frameOf(input), frameOf(apply), rowsOf(apply)];
      const model = pipelineOf(fixture.stages).fit(training);
      model.transform(frame);
      rows.forEach((row) => model.transformRow(row));
      expect(training.toRows()).toEqual(frameOf(input).toRows());
      expect(frame.toRows()).toEqual(frameOf(apply).toRows());
      expect(rows).toEqual(rowsOf(apply));
    });

    test('gives the same by table, by row and with select', () => {
      const model = fitWhole();
      const table = model.transform(frameOf(apply));
      const rows = rowsOf(apply).flatMap((row) => model.transformRow(row) ?? []);
      assertSameTable(plainRows(rows, table.dtypes), plainTable(table));
      for (const row of rows) expect(Object.keys(row).sort()).toEqual(table.columns.sort());
      const select = table.columns.slice(-1);
      expect(model.transform(frameOf(apply), { select }).toRows()).toEqual(table.select(select).toRows());
    });

    test('gives the same by vector, or says that it cannot', ({ skip }) => {
      const { model, frame } = isolate(fixture);
      // Binarizer takes a NaN threshold for numbers only.
      if (Number.isNaN(model.params.threshold))
        return expectError(() => model.transformVector([1]), 'INVALID_PARAM', /NaN/);
      if (!model.vectorMap()) return expectError(() => model.transformVector([1]), 'UNSUPPORTED');
      const { inputCol = model.params.featuresCol, outputCol } = model.params;
      if (Object.fromEntries(frame.dtypes)[inputCol] !== 'vector') return skip();
      for (const row of model.transform(frame).toRows())
        assertSame(plain(model.transformVector(row[inputCol])), plain(row[outputCol]));
    });

    test('gives the same after JSON, fitted or not', () => {
      const model = fitWhole();
      const expected = model.transform(frameOf(apply)).toRows();
      expect(throughJson(model).toJSON()).toEqual(model.toJSON());
      expect(throughJson(model).transform(frameOf(apply)).toRows()).toEqual(expected);
      const pipeline = pipelineOf(fixture.stages);
      const run = (each) => each.fit(frameOf(input)).transform(frameOf(apply)).toRows();
      expect(run(throughJson(pipeline))).toEqual(run(pipeline));
    });

    test('takes parameters through setters too', () => {
      const { params } = fixture.stages.at(-1);
      const stage = new Class();
      for (const [param, value] of Object.entries(params))
        expect(stage[`set${capitalized(param)}`](value)).toBe(stage);
      expect(stage.toJSON().params).toEqual(new Class(params).toJSON().params);
    });

    test('transforms an empty table, and fits one or refuses it', () => {
      const model = fitWhole();
      const empty = frameOf({ schema: apply.schema, rows: [] });
      expect(model.transform(empty).count()).toBe(0);
      expect(model.transform(empty).dtypes).toEqual(model.transform(frameOf(apply)).dtypes);
      try {
        pipelineOf(fixture.stages).fit(frameOf({ schema: input.schema, rows: [] }));
      } catch (error) {
        expect(error).toBeInstanceOf(CinderError);
      }
    });
  });
});
