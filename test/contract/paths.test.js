// Draws pipelines and rows, and demands the same bits by every path and through both saved forms.
import * as cinderml from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { expect, test } from 'vitest';
import { dice } from '../oracles/spark/random/dice.mjs';
import { drawCase } from '../oracles/spark/random/pipelines.mjs';
import { collect, randomRanges } from '../support/batches.js';
import { frameOf, pipelineOf, rowsOf } from '../support/library.js';

const { CinderError, DataFrame, fromJSON } = cinderml;
const SEED = Number(process.env.PATHS_SEED ?? 1);
const COUNT = Number(process.env.PATHS_COUNT ?? 150);

/** A cell in a form that is equal only for equal bits. A zero that is stored and one that is not are the same. */
function bitsOf(cell) {
  if (Array.isArray(cell)) return cell.map(bitsOf);
  if (typeof cell?.toArray !== 'function') return cell;
  const entries = cell.values.map((value, i) => [cell.indices?.[i] ?? i, value]);
  return { size: cell.size, entries: entries.filter(([, value]) => !Object.is(value, 0)) };
}

/** Some of the numeric columns become decimals, in training too. */
function withDecimals(d, { schema, rows }) {
  const types = schema.map(([name, type], i) => {
    const isFinite = rows.every((row) => row[i] === null || Number.isFinite(row[i]));
    return [
      name,
      type === 'double' && name !== 'target' && isFinite && d.chance(0.3) ? 'decimal(12,2)' : type,
    ];
  });
  return { schema: types, rows };
}

/** The rows as a request would hold them: dates may be text, and a whole column may hold other numbers. */
function asServed(d, rows, schema) {
  const forms = schema.map(([name, type]) => {
    if (type === 'date' || type === 'timestamp')
      return [
        name,
        d.one(
          (date) => date,
          (date) => date.toISOString(),
        ),
      ];
    if (type === 'float') return [name, (value) => Number(value.toPrecision(6))];
    const isLoose = (type === 'int' || type === 'bigint') && d.chance(0.5);
    return [
      name,
      (value) => (isLoose && d.chance(0.3) ? d.one(value + 0.5, value + 0.1, NaN, -0, 3e9) : value),
    ];
  });
  return rows.map((row) =>
    Object.fromEntries(forms.map(([name, form]) => [name, row[name] === null ? null : form(row[name])])),
  );
}

function orRefusal(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof CinderError) return undefined;
    throw error;
  }
}

function draw(number) {
  const d = dice(SEED + 7919 * number);
  const { input, apply = input, stages } = drawCase(SEED, number);
  const training = frameOf(withDecimals(d, input));
  const model = orRefusal(() => pipelineOf(stages).fit(training));
  const made = orRefusal(() => model?.transform(training.limit(0)).columns.slice(input.schema.length));
  if (!made) return undefined;
  const served = asServed(d, rowsOf(apply), apply.schema);
  const rows = served.filter((row) => orRefusal(() => model.transformRow(row)) !== undefined);
  return { d, stages, model, made, rows, refused: served.filter((row) => !rows.includes(row)) };
}

const drawn = Array.from({ length: COUNT }, (_, number) => [number, draw(number)]).filter(
  ([, each]) => each?.rows.length > 0,
);

test('most of the drawn pipelines fit and serve rows', () => {
  expect(drawn.length).toBeGreaterThan(COUNT / 2);
});

test.each(drawn)('pipeline %i', async (_, { d, stages, model, made, rows, refused }) => {
  const resultsOf = (results) =>
    results.flatMap((row) => (row ? [made.map((name) => bitsOf(row[name]))] : []));
  const wanted = resultsOf(rows.map((row) => model.transformRow(row)));
  const forms = {
    fitted: model,
    JSON: fromJSON(JSON.stringify(model)),
    folder: await readSparkModel(await writeSparkModel(model), { onWarning() {} }),
  };
  const frame = DataFrame.fromRows(rows);
  const batches = randomRanges(rows.length, d, 3).map(([start, end]) => rows.slice(start, end));
  for (const [form, each] of Object.entries(forms)) {
    const paths = {
      row: () => rows.map((row) => each.transformRow(row)),
      'row, selected': () => rows.map((row) => each.transformRow(row, { select: made })),
      table: () => each.transform(frame).toRows(),
      'table, selected': () => each.transform(frame, { select: made }).toRows(),
      'tables of one row': () => rows.flatMap((row) => each.transform(DataFrame.fromRows([row])).toRows()),
      stream: async () => (await collect(each.transformStream(batches))).flatMap((batch) => batch.toRows()),
    };
    for (const [path, run] of Object.entries(paths))
      expect(resultsOf(await run()), `${form}, by ${path}: ${JSON.stringify(stages)}`).toEqual(wanted);
    for (const row of refused) expect(() => each.transform(DataFrame.fromRows([row]))).toThrow(CinderError);
  }
});
