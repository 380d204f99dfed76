// Files in which a late row widens a column.
import {
  fromJSON,
  Imputer,
  Pipeline,
  readCsv,
  readCsvStream,
  SQLTransformer,
  StringIndexer,
  VectorAssembler,
} from 'cinderml';
import { readTable, readTableStream, writeTableStream } from 'cinderml/node';
import { describe, expect, test } from 'vitest';
import { collect, saved } from '../../support/batches.js';
import { workplace } from '../../support/command.js';
import { expectRejection } from '../../support/rejection.js';

const csv = (...runs) => `x,n\n${runs.map(([cell, count = 100]) => `${cell},1\n`.repeat(count)).join('')}`;
const rowsIn = async (batches) => (await collect(batches)).flatMap((batch) => batch.toRows());
const imputer = new Imputer({ inputCol: 'x', outputCol: 'y' });
const indexer = new StringIndexer({ inputCol: 'x', outputCol: 'y', handleInvalid: 'keep' });
const asText = new SQLTransformer({ statement: 'SELECT CAST(x AS STRING) AS y FROM __THIS__' });
const assembler = new VectorAssembler({ inputCols: ['x'], outputCol: 'y', handleInvalid: 'keep' });
const fitted = (stage, text) => new Pipeline({ stages: [stage] }).fit(readCsv(text));
const withoutTypes = (model) =>
  fromJSON(JSON.stringify(model, (key, value) => (key === 'inputs' ? undefined : value)));

function fileOf(text, options) {
  const path = workplace({ 'a.csv': text }).path('a.csv');
  const file = {
    opened: 0,
    open: () => (file.opened++, readTableStream(path, { ...options, batchBytes: 16 })),
    whole: () => readTable(path, options),
  };
  return file;
}

const [INTS, DOUBLES] = ['x\n1\n2\n2\n', 'x\n1.0\n2\n2\n'];
const EMPTY_FIRST = csv([''], [1], [''], [0.5, 1]);
const LATE_HALF = csv([1], [0.5, 1]);

describe('transformStream of a function gives the rows of the whole file', () => {
  test.each([
    ['an imputer of ints', fitted(imputer, INTS), EMPTY_FIRST, 1],
    ['an imputer of doubles', fitted(imputer, DOUBLES), EMPTY_FIRST, 1],
    ['an imputer with no types', withoutTypes(fitted(imputer, DOUBLES)), EMPTY_FIRST, 2],
    ['a cast of ints', fitted(asText, INTS), LATE_HALF, 1],
    ['a cast of doubles', fitted(asText, DOUBLES), LATE_HALF, 1],
    ['a cast with no types', asText, LATE_HALF, 2],
    ['a cast of a column that stays whole', asText, csv([1]), 2],
    ['an assembler, to which types do not matter', assembler, EMPTY_FIRST, 1],
    ['an assembler of a late -0', assembler, csv([1], ['-0', 1], [1], [0.5, 1]), 2],
    ['an assembler of a -0 that stays whole', assembler, csv([1], ['-0', 1], [1], ['-0']), 2],
  ])('for %s', async (_, model, text, passes) => {
    const file = fileOf(text);
    expect(await rowsIn(model.transformStream(file.open))).toEqual(
      model.transform(await file.whole()).toRows(),
    );
    expect(file.opened).toBe(passes);
  });

  test('for a statement that refuses a column until its values show', async () => {
    const model = new SQLTransformer({ statement: 'SELECT size(x) AS y FROM __THIS__' });
    const { path } = workplace({ 'a.json': `${'{"x":null}\n'.repeat(100)}{"x":[1,2]}\n` });
    const rows = await rowsIn(
      model.transformStream(() => readTableStream(path('a.json'), { batchBytes: 16 })),
    );
    expect(rows).toEqual(model.transform(await readTable(path('a.json'))).toRows());
  });

  test('though it cuts them otherwise when it is opened again', async () => {
    const { path } = workplace({ 'a.csv': csv([1], [2], ['-0', 1], [3], [0.5, 1]) });
    const sizes = [16, 333];
    const open = () => readTableStream(path('a.csv'), { batchBytes: sizes.shift() });
    expect(await rowsIn(assembler.transformStream(open))).toEqual(
      assembler.transform(await readTable(path('a.csv'))).toRows(),
    );
  });
});

test('a stream that is read once is refused only where no training settles a type', async () => {
  const { open } = fileOf(LATE_HALF);
  const rows = await rowsIn(fitted(asText, INTS).transformStream(open()));
  expect([rows[0].y, rows.at(-1).y]).toEqual(['1', '0.5']);
  await expectRejection(collect(asText.transformStream(open())), 'WRONG_TYPE', /"x", row \d+: .*look ahead/);
});

describe('-0 in a column that widens later keeps its sign', () => {
  const text = csv([1, 2], ['-0', 3], [3000000000, 50], ['-00', 70], [1, 100], [0.5, 1]);

  test('in labels', async () => {
    const file = fileOf(text);
    const model = await indexer.fitStream(file.open);
    expect(model.labelsArray[0]).toEqual(['1.0', '-0.0', '3.0E9', '0.5']);
    expect(await rowsIn(model.transformStream(file.open(), { select: ['y'] }))).toEqual(
      model.transform(await file.whole(), { select: ['y'] }).toRows(),
    );
  });

  test.each(['b.parquet', 'b.arrow'])('in %s', async (name) => {
    const [file, { path }] = [fileOf(text), workplace()];
    await writeTableStream(file.open(), path(name));
    expect((await readTable(path(name))).toRows()).toEqual((await file.whole()).toRows());
  });

  test('but has none in a column that stays whole', () => {
    const [{ x, y }] = assembler.transform(readCsv('x\n-0\n1\n')).toRows();
    expect([x, y.toArray()[0]]).toEqual([0, 0]);
  });
});

test.each(['', ',1\n'.repeat(30)])(
  'a type that only a dropped row shows reaches a fit and a file',
  async (rest) => {
    const options = { mode: 'DROPMALFORMED', inferSchema: true };
    const [file, { path }] = [fileOf(`${csv([1])}2.5\n${rest}`, options), workplace()];
    const open = () => readCsvStream(`${csv([1])}2.5\n${rest}`, { ...options, batchBytes: 16 });
    const model = await indexer.fitStream(open);
    expect(model.labelsArray[0]).toEqual(['1.0']);
    expect(saved(model)).toEqual(saved(indexer.fit(await file.whole())));
    await writeTableStream(open(), path('b.parquet'));
    expect((await readTable(path('b.parquet'))).dtypes).toEqual((await file.whole()).dtypes);
  },
);
