// A model holds what it learnt, and nothing of the tables that it has seen.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { DataFrame, Pipeline, StringIndexer } from 'cinderml';
import { expect, test } from 'vitest';
import { SAMPLES, sampleOf } from '../support/stage-samples.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const ROWS = 60;
const ESTIMATORS = SAMPLES.filter((sample) => sampleOf(sample, 2).stage.fit);

/** Calls `use` with a table that has one more column, and gives its result with a weak reference to that column. */
function withExtraColumn(frame, use) {
  const extra = new Float64Array(ROWS);
  const rows = frame.toRows();
  const columns = frame.columns.map((name) => [name, rows.map((row) => row[name])]);
  const kept = use(DataFrame.fromColumns({ ...Object.fromEntries(columns), extra }));
  return { kept, buffer: new WeakRef(extra.buffer) };
}

async function isAlive(reference) {
  // A weak reference holds its target until the task ends, and so may a compiler that works on another thread.
  for (let attempt = 0; attempt < 10; attempt++) {
    await new Promise((resolve) => setTimeout(resolve));
    collectGarbage();
    if (!reference.deref()) return false;
  }
  return true;
}

async function expectToLetGo(frame, train) {
  const { kept: model, buffer } = withExtraColumn(frame, train);
  expect(await isAlive(buffer)).toBe(false);
  // This use keeps the model itself alive until now.
  expect(model.transformRow({ ...frame.toRows()[0], extra: 0 })).toMatchObject({ extra: 0 });
}

test('a table that is kept keeps its column, so the other tests can fail', async () => {
  const { kept, buffer } = withExtraColumn(sampleOf(SAMPLES[0], ROWS).frame, (table) => table);
  expect(await isAlive(buffer)).toBe(true);
  expect(kept.columns).toContain('extra');
});

test.each(ESTIMATORS.map((sample) => [sample[0], sample]))(
  "%s's model lets go of the table that it was fitted on and has transformed",
  async (_, sample) => {
    const { stage, frame } = sampleOf(sample, ROWS);
    await expectToLetGo(frame, (table) => {
      const model = stage.fit(table);
      model.transform(table);
      return model;
    });
  },
);

test.each([
  ['fit', (pipeline, table) => pipeline.fit(table)],
  ['fitTransform', (pipeline, table) => pipeline.fitTransform(table).model],
])("the model from a nested Pipeline's %s lets go of the table", async (_, train) => {
  const indexer = (outputCol) => new StringIndexer({ inputCol: 'x', outputCol, handleInvalid: 'skip' });
  const pipeline = new Pipeline({ stages: [indexer('a'), new Pipeline({ stages: [indexer('b')] })] });
  const frame = DataFrame.fromColumns({ x: Array.from({ length: ROWS }, (_, row) => `label${row % 3}`) });
  await expectToLetGo(frame, (table) => train(pipeline, table));
});
