import {
  DataFrame,
  OneHotEncoder,
  Pipeline,
  SQLTransformer,
  StandardScaler,
  StringIndexer,
  StringIndexerModel,
  Tokenizer,
  VectorAssembler,
} from 'cinderml';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Planner } from '../../../bindings/plan/planner.js';
import { expectError } from '../../support/library.js';

afterEach(() => vi.restoreAllMocks());

const list = (length, item) => Array.from({ length }, (_, i) => item(i));
const indexer = (inputCol, handleInvalid = 'skip') =>
  new StringIndexer({ inputCol, outputCol: `${inputCol}Index`, handleInvalid });

const frame = DataFrame.fromColumns({
  id: list(30, (row) => row),
  town: list(30, (row) => (row % 7 === 3 ? null : `town${row % 3}`)),
  plan: list(30, (row) => (row % 5 === 1 ? null : `plan${row % 4}`)),
  age: list(30, (row) => 20.5 + ((row * 7) % 11)),
  note: list(30, (row) => `Note ${row}`),
});

/** It drops rows before, between and after its estimators. */
const pipeline = () =>
  new Pipeline({
    stages: [
      new SQLTransformer({ statement: 'SELECT *, age * 2 AS twice FROM __THIS__ WHERE id > 1' }),
      indexer('town'),
      new Pipeline({
        stages: [new OneHotEncoder({ inputCol: 'townIndex', outputCol: 'townHot' }), indexer('plan')],
      }),
      new VectorAssembler({ inputCols: ['townHot', 'planIndex', 'twice'], outputCol: 'raw' }),
      new StandardScaler({ inputCol: 'raw', outputCol: 'features', withMean: true }),
      new Tokenizer({ inputCol: 'note', outputCol: 'words' }),
      new SQLTransformer({ statement: 'SELECT * FROM __THIS__ WHERE id < 28' }),
    ],
  });

/** How many times each class of stage runs a step on a column during `work`. */
function stepRuns(work) {
  const runs = {};
  const { addStep } = Planner.prototype;
  const spy = vi.spyOn(Planner.prototype, 'addStep').mockImplementation(function (inputs, output, compute) {
    const { stage } = this;
    const column = (...given) => {
      runs[stage] = (runs[stage] ?? 0) + 1;
      return compute.column?.(...given);
    };
    addStep.call(this, inputs, output, { ...compute, column });
  });
  work();
  spy.mockRestore();
  return runs;
}

const total = (runs) => Object.values(runs).reduce((a, b) => a + b);

describe('fitTransform', () => {
  test('of a Pipeline gives the models and the table of fit and transform', () => {
    const estimator = pipeline();
    const expected = estimator.fit(frame).transform(frame);
    const { model, frame: result } = estimator.fitTransform(frame);
    expect(expected.count()).toBe(17);
    expect(result.schema).toEqual(expected.schema);
    expect(result.toRows()).toEqual(expected.toRows());
    expect(model.transform(frame).toRows()).toEqual(expected.toRows());
  });

  test('of a Pipeline with no stage gives the table', () => {
    const { model, frame: result } = new Pipeline({ stages: [] }).fitTransform(frame);
    expect([model.stages, result.toRows()]).toEqual([[], frame.toRows()]);
  });

  test.each([[['features', 'id']], [['townHot']], [['note']], [['twice', 'words', 'townIndex']]])(
    'selects %j, with the rows that every filter leaves',
    (select) => {
      const { model, frame: result } = pipeline().fitTransform(frame, { select });
      expect(result.columns).toEqual(select);
      expect(result.toRows()).toEqual(model.transform(frame).select(select).toRows());
    },
  );

  test('runs each step as often as one transform does, and none that is not selected', () => {
    const model = pipeline().fit(frame);
    const once = stepRuns(() => model.transform(frame));
    // An estimator has one more step to show it its columns, but for the encoder, which learns from the schema.
    expect(total(stepRuns(() => pipeline().fitTransform(frame)))).toBe(total(once) + 3);
    expect(total(stepRuns(() => pipeline().fit(frame).transform(frame)))).toBeGreaterThan(total(once) + 3);
    expect(once).toHaveProperty('Tokenizer');
    expect(stepRuns(() => pipeline().fitTransform(frame, { select: ['features'] }))).not.toHaveProperty(
      'Tokenizer',
    );
  });

  test('reports the progress that fit does', () => {
    const [byFit, byBoth] = ['fit', 'fitTransform'].map((method) => {
      const reports = [];
      pipeline()[method](frame, { onProgress: (report) => reports.push(report) });
      return reports;
    });
    expect(byBoth).toEqual(byFit);
    const stages = ['StringIndexer', 'OneHotEncoder', 'StringIndexer', 'StandardScaler'];
    expect(byBoth).toEqual(stages.flatMap((stage) => [0, 1].map((fraction) => ({ stage, fraction }))));
  });

  test('stops at the report in which it is aborted', () => {
    const [controller, stages] = [new AbortController(), []];
    const onProgress = ({ stage }) => {
      stages.push(stage);
      if (stage === 'OneHotEncoder') controller.abort();
    };
    const run = () => pipeline().fitTransform(frame, { onProgress, signal: controller.signal });
    expectError(run, 'ABORTED', /^OneHotEncoder/);
    expect(stages).toEqual(['StringIndexer', 'StringIndexer', 'OneHotEncoder']);
  });

  test('refuses a signal that is aborted already', () => {
    expectError(() => indexer('town').fitTransform(frame, { signal: AbortSignal.abort() }), 'ABORTED');
  });

  test.each([
    [{ select: 'features' }, /select/],
    [{ select: [1] }, /select/],
    [{ onProgress: true }, /onProgress/],
    [{ signal: {} }, /signal/],
    [{ into: {} }, /into/],
    ['features', /options/],
  ])('refuses the options %j before it fits', (options, pattern) => {
    const runs = stepRuns(() =>
      expectError(() => pipeline().fitTransform(frame, options), 'INVALID_ARGUMENT', pattern),
    );
    expect(runs).toEqual({});
  });

  test('refuses what is not a table, and a selection that transform refuses', () => {
    const stage = indexer('town');
    expectError(() => stage.fitTransform(frame.toRows()), 'INVALID_ARGUMENT', /^StringIndexer/);
    expectError(() => stage.fitTransform(frame, { select: ['townIndx'] }), 'MISSING_COLUMN', /townIndex/);
    expectError(() => stage.fitTransform(frame, { select: ['id', 'id'] }), 'DUPLICATE_COLUMN');
  });

  test('names a row that the last model refuses by its place in the input', () => {
    const estimator = new Pipeline({ stages: [indexer('plan'), indexer('town', 'error')] });
    expectError(
      () => estimator.fitTransform(frame),
      'NULL_VALUE',
      /^StringIndexerModel, column "town", row 3:/,
    );
  });
});

test('the work of fitting StringIndexers that skip rows is linear in their number', () => {
  const [few, many] = [10, 100].map((count) => {
    const names = list(count, (i) => `c${i}`);
    const labels = (column) => list(200, (row) => (row === column ? null : `label${row % 3}`));
    const table = DataFrame.fromColumns(Object.fromEntries(names.map((name, i) => [name, labels(i)])));
    const estimator = new Pipeline({ stages: names.map((name) => indexer(name)) });
    const spies = [
      vi.spyOn(StringIndexer.prototype, 'learn'),
      vi.spyOn(StringIndexerModel.prototype, 'plan'),
    ];
    const runs = total(stepRuns(() => estimator.fit(table)));
    const counts = [...spies.map((spy) => spy.mock.calls.length), runs];
    vi.restoreAllMocks();
    return counts;
  });
  few.forEach((count, i) => {
    expect(count).toBeGreaterThanOrEqual(10);
    expect(many[i]).toBeLessThanOrEqual(12 * count);
  });
});

test('a setter that is called during a fit does not reach its model', () => {
  const indexer = new StringIndexer({ inputCol: 's', outputCol: 'index' });
  const onProgress = () => indexer.setStringOrderType('alphabetDesc');
  const model = indexer.fit(DataFrame.fromColumns({ s: ['a', 'b', 'a'] }), { onProgress });
  expect([model.getStringOrderType(), model.labels]).toEqual(['frequencyDesc', ['a', 'b']]);
});
