// `cinderml transform` gives the library's answer for the whole file, however late a column's type shows.
import {
  DataFrame,
  fromJSON,
  Imputer,
  Pipeline,
  readCsv,
  SQLTransformer,
  StringIndexer,
  writeCsv,
} from 'cinderml';
import { writeParquet } from 'cinderml/io';
import { describe, expect, test } from 'vitest';
import { workplace } from '../../support/command.js';

const SMALL = '--option batchBytes=64';
const LATE = `x,n\n${'1,1\n2,1\n,1\n'.repeat(100)}0.5,1\n1,1\n`;
const pipeline = new Pipeline({
  stages: [
    new StringIndexer({ inputCol: 'x', outputCol: 'index', handleInvalid: 'keep' }),
    new Imputer({ inputCol: 'x', outputCol: 'filled' }),
    new SQLTransformer({ statement: 'SELECT *, CAST(x AS STRING) AS text FROM __THIS__' }),
  ],
});
const [OF_INTS, OF_DOUBLES] = ['x\n1\n2\n2\n', 'x\n1.0\n2\n2\n'].map((text) =>
  JSON.stringify(pipeline.fit(readCsv(text))),
);
const UNTYPED = JSON.stringify(JSON.parse(OF_DOUBLES), (key, value) =>
  key === 'inputs' ? undefined : value,
);
const answer = (model, text) => writeCsv(fromJSON(model).transform(readCsv(text)));

describe.each([
  ['one fraction among ints', LATE],
  ['empty, then whole, then fractional', LATE.replace('\n', `\n${',1\n'.repeat(500)}`)],
])('%s', (_, text) => {
  test.each([
    ['ints', OF_INTS],
    ['doubles', OF_DOUBLES],
    ['no types', UNTYPED],
  ])('to a file, under a model of %s', async (_, model) => {
    const { succeed, read } = workplace({ model, 'a.csv': text });
    await succeed(`transform model a.csv --out b.csv --all-columns ${SMALL}`);
    expect(readCsv(read('b.csv'), { types: { text: 'string' } }).toRows()).toEqual(
      fromJSON(model).transform(readCsv(text)).toRows(),
    );
  });
});

test('a file that was started over has the text of the whole table', async () => {
  const { succeed, read } = workplace({ model: OF_INTS, 'a.csv': LATE });
  await succeed(`transform model a.csv --out b.csv --all-columns ${SMALL}`);
  expect(read('b.csv')).toBe(answer(OF_INTS, LATE));
});

test('it starts over where a model with no types refuses the early rows', async () => {
  const model = UNTYPED.replace('"keep"', '"error"');
  const text = `x\n${'1\n'.repeat(200)}2.0\n`;
  const { succeed, read } = workplace({ model, 'a.csv': text });
  await succeed(`transform model a.csv --out b.csv --all-columns ${SMALL}`);
  expect(read('b.csv')).toBe(answer(model, text));
});

test('to standard output, only the row with the fraction is unknown', async () => {
  const { out } = await workplace({ model: OF_INTS }).succeed(
    `transform model - --select index ${SMALL}`,
    LATE,
  );
  expect(out).toMatch(/^index\n(1.0\n0.0\n2.0\n){100}2.0\n1.0\n$/);
});

test('to standard output, a model with no types fails with a remedy that works', async () => {
  const { succeed, fail } = workplace({ model: UNTYPED, 'a.csv': LATE });
  const line = `transform model a.csv --all-columns ${SMALL}`;
  await fail(line, 1, /column "x", row \d+: .*--out FILE or --option scanFirst=true/);
  expect((await succeed(`${line} --option scanFirst=true`)).out).toBe(answer(UNTYPED, LATE));
});

test('the doubles of a Parquet file are taken as in training, row by row', async () => {
  const bytes = writeParquet(DataFrame.fromRows([{ x: 1 }, { x: 0.5 }, { x: 2 }]));
  const { out } = await workplace({ model: OF_INTS }).succeed('transform model - --select text', bytes);
  expect(out).toBe('text\n1\n0.5\n2\n');
});

test('a decimal is written with its scale', async () => {
  const model = JSON.stringify(new SQLTransformer({ statement: 'SELECT * FROM __THIS__' }));
  const line = 'transform model - --option types={"x":"decimal(4,2)"}';
  expect((await workplace({ model }).succeed(line, 'x\n1.5\n')).out).toBe('x\n1.50\n');
});
