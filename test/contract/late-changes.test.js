// Draws files whose columns change late, and checks that small batches give what the whole file does, to the bit.
import * as cinderml from 'cinderml';
import { expect, test } from 'vitest';
import { collect, saved } from '../support/batches.js';
import { plainTable } from '../support/library.js';
import { seeded } from '../support/random.js';

const { FeatureHasher, Imputer, Pipeline, SQLTransformer, StringIndexer, VectorAssembler } = cinderml;
const DRAWS = Number(process.env.DRAWS ?? 60);

const CSV = {
  read: cinderml.readCsv,
  readStream: cinderml.readCsvStream,
  header: 'x,n\n',
  line: (cell, n = 1) => `${cell},${n}\n`,
  ragged: (cell) => `${cell},1,1\n`,
  options: { header: true, sep: ',' },
  strays: ['abc', '2.5', '9000000000', 'NA', '2024-01-02 10:00'],
  /** Each list of cells needs a wider type than the one before it. */
  ladders: [
    [
      [''],
      ['1', '2', '-0', '-00', '+1', '01', '0', ''],
      ['3000000000', '9007199254740993', '-0'],
      ['0.5', '-0.0', '1e2', '007'],
    ],
    [[''], ['2024-01-02', '2024-1-3', ''], ['2024-01-02 10:30', '2024-01-03T00:00:00Z']],
  ],
};
const JSON_LINES = {
  read: cinderml.readJsonLines,
  readStream: cinderml.readJsonLinesStream,
  header: '',
  line: (cell, n = 1) => `{"x":${cell},"n":${n}}\n`,
  ragged: (cell) => `{"x":${cell},"n":\n`,
  options: {},
  strays: ['"abc"', '2.5', '[1]'],
  ladders: [
    [
      ['null'],
      ['1', '2', '-0', '0', 'null'],
      ['3000000000', '9007199254740993'],
      ['0.5', '-0.0', '1e2', '"NaN"'],
    ],
  ],
};

/** Runs of rows with malformed ones among them. A run of nulls must be long, to outlast the reader's look ahead. */
function drawText({ header, line, ragged, strays }, ladder, dropsRows, { below, pick }) {
  const rungs = ladder.filter((_, i) => below(3) > 0 || i === 1);
  let text = header;
  rungs.forEach((cells, i) => {
    const seen = rungs.slice(0, i + 1).flat();
    text += line(cells[0]);
    for (let rows = cells.length === 1 ? 300 / line(cells[0]).length : pick([0, 12, 24]); rows > 0; rows--)
      text += line(pick(seen));
    if (dropsRows && below(2)) text += below(2) ? ragged(pick(strays)) : line(pick(strays), 0.5);
  });
  return text;
}

const sql = (expression) => new SQLTransformer({ statement: `SELECT *, ${expression} AS y FROM __THIS__` });
const FOR_ANY = [() => sql('CAST(x AS STRING)'), () => sql("concat(x, '_', n)")];
const FOR_NUMBERS = [
  () => new StringIndexer({ inputCol: 'x', outputCol: 'y', handleInvalid: 'keep' }),
  () => new Imputer({ inputCol: 'x', outputCol: 'y', strategy: 'mode' }),
  () => new VectorAssembler({ inputCols: ['x'], outputCol: 'y', handleInvalid: 'keep' }),
  () => new FeatureHasher({ inputCols: ['x'], categoricalCols: ['x'], outputCol: 'y' }),
  () => sql('CAST(coalesce(x, 7) + 1 AS STRING)'),
];

/** As a model that Spark saved has none. */
const withoutTypes = (model) =>
  cinderml.fromJSON(JSON.stringify(model, (key, value) => (key === 'inputs' ? undefined : value)));
const rowsOf = (frames) => frames.flatMap((frame) => plainTable(frame).rows);

test.each([
  ['CSV', CSV],
  ['JSON Lines', JSON_LINES],
])('%s in batches gives the models and the results of the whole', { timeout: 600_000 }, async (_, format) => {
  let widenings = 0;
  for (let seed = 1; seed <= DRAWS; seed++) {
    const random = seeded(seed);
    const ladder = random.pick([format.ladders[0], ...format.ladders]);
    const dropsRows = random.below(2) === 0;
    const options = { ...format.options, ...(dropsRows && { mode: 'DROPMALFORMED', types: { n: 'int' } }) };
    const [training, serving] = [0, 1].map(() => drawText(format, ladder, dropsRows, random));
    const batchBytes = 8 + random.below(9);
    const opener = (text) => () => format.readStream(text, { ...options, batchBytes });
    const stage = random.pick(ladder === format.ladders[0] ? [...FOR_ANY, ...FOR_NUMBERS] : FOR_ANY)();
    const pipeline = new Pipeline({ stages: [stage] });

    const model = pipeline.fit(format.read(training, options));
    expect(saved(await pipeline.fitStream(opener(training))), `seed ${seed}`).toEqual(saved(model));
    for (const text of [training, serving]) {
      const whole = format.read(text, options);
      const { value: first } = await opener(text)().next();
      widenings += String(first.dtypes) !== String(whole.dtypes);
      for (const each of [model, withoutTypes(model)]) {
        const batches = await collect(each.transformStream(opener(text), { select: ['y'] }));
        const expected = rowsOf([each.transform(whole, { select: ['y'] })]);
        expect(rowsOf(batches), `seed ${seed}`).toEqual(expected);
      }
    }
  }
  expect(widenings).toBeGreaterThan(DRAWS / 2);
});
