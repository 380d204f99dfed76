import {
  DataFrame,
  fromJSON,
  Imputer,
  Pipeline,
  readCsv,
  readJsonLines,
  readLibsvm,
  SQLTransformer,
  suggestPipeline,
} from 'cinderml';
import { readParquet, writeParquet } from 'cinderml/io';
import { readTable, writeSparkModel } from 'cinderml/node';
import { spawnSync } from 'node:child_process';
import { existsSync, linkSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { COMMAND, until, workplace } from '../../support/command.js';

const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');
const HEADER = 'id,age,fare,port,same,survived\n';
const passenger = (i) => [
  i + 1,
  i % 7 ? 20 + (i % 31) : '',
  i === 5 ? 900.5 : (i * 37) % 50,
  ['C', 'Q', 'S', ''][i % 4],
  1,
  i % 3 ? 'no' : 'yes',
];
const TRAIN = HEADER + lines(60, passenger);
const frame = readCsv(TRAIN);
const model = suggestPipeline(frame, { label: 'survived' }).fit(frame);
const FILES = { 'train.csv': TRAIN, 'model.json': JSON.stringify(model) };
const ESCAPE = /[^\P{Cc}\r\n]/u;

const featuresOf = (table) => table.column('features').toMatrix().values;
const expected = featuresOf(model.transform(frame));
const spreadFeatures = (csv) =>
  Float64Array.from(
    readCsv(csv)
      .toRows()
      .flatMap((row) => Object.keys(row).flatMap((key) => (key.startsWith('features_') ? row[key] : []))),
  );
const stage = (name, params) => ({ class: name, params });
const spec = (...stages) => JSON.stringify({ stages });
const imputer = stage('Imputer', { inputCol: 'age', outputCol: 'filled' });

/** An SQL stage in each of these modes. */
function sqlSpec(...modes) {
  const statement = 'SELECT z, 1 / x AS y FROM __THIS__';
  return JSON.stringify(modes.map((ansi) => ({ class: 'SQLTransformer', params: { statement, ansi } })));
}

describe('usage', () => {
  test('help and the version go to standard output', async () => {
    const { succeed } = workplace();
    const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url)));
    expect((await succeed('--version')).out).toBe(`${version}\n`);
    const [overview, manual] = [
      (await succeed('--help')).out,
      readFileSync(new URL('../../../docs/cli.md', import.meta.url), 'utf8'),
    ];
    for (const name of ['describe', 'fit', 'transform', 'inspect', 'convert']) {
      const { out, err } = await succeed(`${name} --help`);
      expect([overview.includes(`  ${name} `), out.startsWith(`Usage: cinderml ${name} `), err]).toEqual([
        true,
        true,
        '',
      ]);
      for (const flag of out.match(/--[a-z-]+/g)) expect(manual).toContain(flag);
    }
  });

  test.each([
    [[], /Usage: cinderml COMMAND/],
    ['descibe train.csv', /Did you mean "describe"\?/],
    ['constructor', /no command "constructor"/],
    ['fit train.csv --out m.json --lable age', /Did you mean "--label"\?/],
    ['fit train.csv', /--out is missing/],
    ['fit train.csv --out --label age', /--out needs a value/],
    ['fit - --out m.json --pipeline -', /both be standard input/],
    ['transform model.json', /FILE is missing/],
    ['transform model.json train.csv --to parqet', /Did you mean "parquet"\?/],
    ['describe train.csv model.json', /also given "model.json"/],
    ['describe train.csv --json=no', /takes no value/],
    ['describe train.csv --option mode', /NAME=VALUE/],
    ['convert model.json', /OUT is missing/],
  ])('%s is wrong usage', async (line, message) => {
    expect((await workplace(FILES).fail(line, 2, message)).out).toBe('');
  });

  test.each([
    ['describe absent.csv', /absent.csv: There is no such file/],
    ['describe ragged.csv', /ragged.csv, line 4/],
    ['describe -', /standard input: .*empty/],
    ['fit train.csv --out m.json --label Survive', /Did you mean "survived"\?/],
    ['fit train.csv --out absent/m.json', /folder does not exist/],
    ['fit train.csv --out m.json --pipeline model.json', /already fitted/],
    [
      'fit train.csv --out m.json --pipeline misspelt.json',
      /misspelt.json, Imputer: .*Did you mean "inputCol"\?/,
    ],
    ['fit train.csv --out m.json --pipeline flat.json', /Stage 1 has the key "inputCol"/],
    ['transform unfitted.json train.csv', /not fitted/],
    ['transform train.csv model.json', /train.csv: .*not valid JSON/],
    ['transform model.json train.csv --select feature', /Did you mean "features"\?/],
    ['transform model.json words.csv', /words.csv, column "age".*"old"/],
    ['inspect .', /metadata/],
  ])('%s fails, and writes nothing', async (line, message) => {
    const { fail, list } = workplace({
      ...FILES,
      'ragged.csv': 'a,b\n1,2\n3,4\n5,6,7\n',
      'words.csv': 'age,fare,port\nold,1,C\n',
      'unfitted.json': spec(imputer),
      'misspelt.json': spec(stage('Imputer', { inputcol: 'age' })),
      'flat.json': spec({ class: 'Imputer', inputCol: 'age' }),
    });
    const before = list();
    expect((await fail(line, 1, message)).out).toBe('');
    expect(list()).toEqual(before);
  });
});

describe('describe', () => {
  test("a small table's figures are the library's", async () => {
    const text = TRAIN + lines(2, passenger);
    const table = readCsv(text);
    const { succeed } = workplace({ 'train.csv': text });
    const found = JSON.parse((await succeed('describe train.csv --json')).out);
    expect(found).toMatchObject({ rows: 62, duplicateRows: 4, outlierRows: 1, approximate: [] });
    expect(found.columns.map(({ name, type }) => [name, type])).toEqual(table.dtypes);
    expect(Object.fromEntries(found.columns.map(({ name, nulls }) => [name, nulls]))).toEqual(
      table.nullCounts(),
    );
    const summary = table.summary('mean', 'stddev', 'min', '25%', '50%', '75%', 'max', 'count_distinct');
    const { mean, stddev, min, q1, median, q3, max, distinct } = found.columns[1];
    expect([mean, stddev, min, q1, median, q3, max, distinct]).toEqual(
      summary.column('age').toArray().map(Number),
    );
    expect(found.columns[5]).toMatchObject({ top: 'no', topCount: 41, distinct: 2 });

    const { out } = await succeed('describe -', gzipSync(text));
    expect(out).toMatch(/^62 rows, 6 columns\n/);
    expect(out).toMatch(/^fare +double +0 .* 900\.5 +1$/m);
    expect(out).not.toContain('~');
  });

  test('a type that shows only late is found by starting over, unless rows have gone out', async () => {
    const text = `${HEADER}${lines(100_000, passenger)}last,1,2,C,1,no\n`;
    const { succeed, fail, path } = workplace({ ...FILES, 'late.csv': text });
    expect(JSON.parse((await succeed('describe late.csv --json')).out)).toMatchObject({
      rows: 100_001,
      columns: [{ type: 'string', distinct: 100_001 }, {}, {}, {}, {}, {}],
    });
    await succeed('transform model.json late.csv --out out.parquet --select id');
    expect((await readTable(path('out.parquet'))).column('id').get(100_000)).toBe('last');
    await fail('transform model.json late.csv --select id', 1, /line 100002.*--option/s);
  });

  test('the reader takes flags, and a header alone is a table', async () => {
    const { succeed } = workplace({ 'odd.txt': 'a~b\n1~-200\n2~3\n4~5~6\n', 'bare.csv': 'a,b\n' });
    const flags = '--sep ~ --null -200 --option mode=DROPMALFORMED --option types={"a":"string"}';
    expect(JSON.parse((await succeed(`describe odd.txt --json ${flags}`)).out)).toMatchObject({
      rows: 2,
      columns: [{ type: 'string' }, { nulls: 1, max: 3 }],
    });
    expect((await succeed('describe bare.csv')).out).toMatch(/^0 rows, 2 columns/);
    expect((await succeed('describe bare.csv --no-header')).out).toMatch(/^1 row, 2 columns/);
  });
});

describe('fit', () => {
  test("it fits suggestPipeline's proposal, and takes what it prints back", async () => {
    const { succeed, read, path } = workplace(FILES);
    const { out, err } = await succeed('fit train.csv --out first.json --label survived');
    expect(err).toContain('Left out as an identifier: id\nLeft out as constant: same\n');
    expect(err).toContain('features (5 slots)');
    writeFileSync(path('spec.json'), out);
    expect((await succeed('fit train.csv --out second.json --pipeline spec.json')).out).toBe('');
    for (const name of ['first.json', 'second.json'])
      expect(featuresOf(fromJSON(read(name)).transform(frame))).toEqual(expected);
  });

  test('a pipeline may be a list, its own JSON or a Spark folder', async () => {
    const pipeline = new Pipeline({ stages: [new Imputer(imputer.params)] });
    const { succeed, path } = workplace({
      ...FILES,
      list: JSON.stringify([imputer]),
      saved: JSON.stringify(pipeline),
    });
    await writeSparkModel(pipeline, path('folder'));
    for (const name of ['list', 'saved', 'folder']) {
      const { out } = await succeed(`fit train.csv --out - --pipeline ${name}`);
      expect(fromJSON(out).transform(frame).toRows()).toEqual(pipeline.fit(frame).transform(frame).toRows());
    }
  });

  test.each([
    ['CSV', () => TRAIN],
    ['Parquet', () => writeParquet(frame)],
  ])('it reads %s from standard input, and leaves no copy', async (_, content) => {
    const { succeed, list } = workplace();
    const { out } = await succeed('fit - --out - --label survived', content());
    expect(featuresOf(fromJSON(out).transform(frame))).toEqual(expected);
    expect(list()).toEqual([]);
  });
});

describe('a file too large to keep', () => {
  const [ROWS, TWINS] = [1_300_000, 100_000];
  // It is sorted, and its last rows alone show that `late` has values, that they have fractions, and an infinity.
  const row = (i) =>
    `${i},${i < 1e6 ? 'early' : 'later'},${i % 1000},${i === ROWS - 2 ? 'Infinity' : i % 7},${i < 1.2e6 ? '' : i / 8}`;
  const content = () => `n,part,x,y,late\n${lines(ROWS, row)}0,early,50000,0,\n${lines(TWINS, row)}`;
  const total = ROWS + TWINS + 1;

  test('is described, with estimates marked', async () => {
    const found = JSON.parse((await workplace().succeed('describe - --json', content())).out);
    const [n, part, x, y, late] = found.columns;
    expect(found).toMatchObject({ rows: total, approximate: ['duplicateRows'] });
    expect(found.sampledRows).toBeLessThan(total);
    expect(found.duplicateRows / (2 * TWINS)).toBeCloseTo(1, 1);
    expect(n.distinct / ROWS).toBeCloseTo(1, 1);
    expect(n.median / 600_000).toBeCloseTo(1, 1);
    expect(n.approximate).toEqual(['distinct', 'q1', 'median', 'q3']);
    expect(part).toMatchObject({ distinct: 2, top: 'early', approximate: ['top', 'topCount'] });
    expect(x).toMatchObject({ distinct: 1001, max: 50000, outliers: 1 });
    expect(y).toMatchObject({ max: 'Infinity', outliers: 1 });
    expect(late).toMatchObject({ type: 'double', nulls: total - 100_000, distinct: 100_000, min: 150_000 });
  });

  test('is sampled from end to end for the proposal, and fitted whole', async () => {
    const { succeed, read } = workplace({ 'large.csv': content() });
    const { err } = await succeed('fit large.csv --out model.json --label n');
    expect(err).toMatch(/from a sample.*on 1,400,001 rows/s);
    const fitted = fromJSON(read('model.json'));
    const { features } = fitted.transformRow({ part: 'later', x: 1, y: 1, late: null });
    expect(features.toArray().map(Number.isFinite)).toEqual([true, true, true, true, true]);
    expect(fitted.stages.at(-2).mean.values[0]).toBeCloseTo((499.5 * (total - 1) + 50000) / total, 8);
  });
});

describe('transform', () => {
  test('CSV has the input, the results and a column for each slot', async () => {
    const { succeed } = workplace(FILES);
    const { out, err } = await succeed('transform model.json train.csv');
    expect(out.split('\n')[0]).toBe(`${HEADER.trim()},label,${[0, 1, 2, 3, 4].map((i) => `features_${i}`)}`);
    expect([spreadFeatures(out), err]).toEqual([expected, '']);
    expect((await succeed('transform model.json - --select age_filled,id', TRAIN)).out).toMatch(
      `age_filled,id\n${frame.approxQuantile('age', [0.5])},1\n21,2\n`,
    );
    const all = await succeed('transform - train.csv --all-columns --to json', FILES['model.json']);
    expect(readJsonLines(all.out).columns).toEqual(model.transform(frame).columns.sort());
  });

  test.each(['out.jsonl.gz', 'out.parquet', 'out.arrow', 'out.libsvm'])(
    '%s holds the vectors',
    async (name) => {
      const { succeed, path } = workplace(FILES);
      expect((await succeed(`transform model.json train.csv --out ${name}`)).out).toBe('');
      expect(featuresOf(await readTable(path(name))).map((value) => value + 0)).toEqual(expected);
    },
  );

  test('other formats go through pipes', async () => {
    const { succeed } = workplace(FILES);
    const { bytes } = await succeed('transform model.json - --to parquet', writeParquet(frame));
    expect(featuresOf(await readParquet(bytes))).toEqual(expected);
    const { out } = await succeed('transform model.json - --to libsvm --select id,features', gzipSync(TRAIN));
    expect(readLibsvm(out).column('label').toArray()).toEqual(frame.column('id').toArray());
  });

  test('tokens and very wide vectors are cells of JSON', async () => {
    const text = spec(
      stage('Tokenizer', { inputCol: 'port', outputCol: 'words' }),
      stage('HashingTF', { inputCol: 'words', outputCol: 'counts' }),
    );
    const { out } = await workplace({ text }).succeed('transform text - --all-columns', 'n,port\n1,A b a\n');
    const [{ words, counts }] = readCsv(out).toRows();
    expect(JSON.parse(words)).toEqual(['a', 'b', 'a']);
    expect(JSON.parse(counts)).toMatchObject({ size: 262144, indices: { length: 2 } });
  });

  test('a short file is read with the types of training', async () => {
    const training = DataFrame.fromRows(
      ['1.50', 'x', '1.50', 'x'].map((code, i) => ({
        code,
        store_id: i % 2,
        size: i,
        on: i > 1,
        day: new Date(i * 864e5),
      })),
    );
    const fitted = suggestPipeline(training).fit(training);
    const { succeed } = workplace({ model: JSON.stringify(fitted) });
    const { features } = fitted.transformRow({ code: '1.50', store_id: 1, size: null, on: null, day: null });
    for (const text of [
      'code,store_id,size,on,day\n1.50,1,NA,,\n',
      '{"code":"1.50","store_id":1,"size":null,"on":null,"day":null}\n',
    ])
      expect([...spreadFeatures((await succeed('transform model -', text)).out)]).toEqual(features.toArray());
  });

  test('text becomes the dates and timestamps that it does in a single row', async () => {
    const training = DataFrame.fromRows([{ at: new Date(0), day: new Date(0) }], {
      at: 'timestamp',
      day: 'date',
    });
    const statement = 'SELECT string(at) AS at_text, string(day) AS day_text FROM __THIS__';
    const fitted = new Pipeline({ stages: [new SQLTransformer({ statement })] }).fit(training);
    const { succeed, fail } = workplace({ model: JSON.stringify(fitted) });
    const texts = ['2024-01-05T12:30Z', '2024-01-05T23:30:00-02:00', '2024-1-7', null];
    const records = (values) =>
      lines(values.length, (i) => JSON.stringify({ at: values[i], day: values[i] }));
    const { out } = await succeed('transform model - --to json', records(texts));
    const rows = readJsonLines(out).toRows();
    expect(rows).toEqual([
      { at_text: '2024-01-05 12:30:00', day_text: '2024-01-05' },
      { at_text: '2024-01-06 01:30:00', day_text: '2024-01-05' },
      { at_text: '2024-01-07 00:00:00', day_text: '2024-01-07' },
      { at_text: null, day_text: null },
    ]);
    for (const i of [0, 1]) expect(fitted.transformRow({ at: texts[i], day: texts[i] })).toEqual(rows[i]);
    await fail('transform model -', 1, /row 4: "soon" cannot be cast/, records([...texts, 'soon']));
  });

  test('a LIBSVM file gets the size of training', async () => {
    const { succeed } = workplace({ 'a.libsvm': '1 1:2 5:1\n0 2:4\n', 'b.libsvm': '1 2:1\n' });
    await succeed('fit a.libsvm --out model.json --label label');
    expect((await succeed('transform model.json b.libsvm --to libsvm')).out).toBe('1.0 2:0.25 5:0.0\n');
  });

  test('it writes before its input ends, and stops quietly when nobody reads', async () => {
    const { child, ended, output } = workplace(FILES).start('transform model.json -');
    const rows = lines(100_000, passenger);
    child.stdin.write(HEADER + rows);
    await until(() => output().includes('features_0'));
    child.stdout.destroy();
    child.stdin.write(rows);
    expect(await ended).toMatchObject({ code: 0, err: '' });
  });
});

describe('inspect and convert', () => {
  test("a Spark model's predictor scores, or is left out", async () => {
    const learnt = { coefficients: [2, -1], intercept: 0.5, isSparse: false, scale: 1 };
    const stages = [
      stage('VectorAssembler', { inputCols: ['a', 'b'], outputCol: 'features' }),
      { class: 'LinearRegressionModel', learnt },
    ];
    const { succeed, fail } = workplace({ 'rows.csv': 'a,b\n3,1\n', 'scorer.json': spec(...stages) });
    await succeed(
      'convert - folder',
      JSON.stringify({ format: 'cinderml', version: 1, ...stage('PipelineModel', { stages }) }),
    );
    expect((await succeed('transform folder rows.csv')).out).toBe('a,b,prediction\n3,1,5.5\n');
    expect((await succeed('transform folder rows.csv --features-only')).out).toBe(
      'a,b,features_0,features_1\n3,1,3.0,1.0\n',
    );
    await fail('inspect scorer.json --features-only', 1, /for a Spark folder/);
  });

  test('SQL with ANSI mode off is written with a warning, and --ansi overrides its folder', async () => {
    const { succeed, fail } = workplace({ 'spec.json': sqlSpec(false), 'rows.csv': 'x,z\n0,1\n' });
    expect((await succeed('convert spec.json folder')).err).toMatch(
      /warning: .*spark\.sql\.ansi\.enabled=false/,
    );
    expect((await succeed('transform folder rows.csv')).out).toBe('z,y\n1,\n');
    await fail('transform folder rows.csv --ansi true', 1, /Division by zero/);
    await fail('inspect spec.json --ansi false', 1, /--ansi is for a Spark folder/);
  });

  test('a model is the same as JSON, as a Spark folder and as a zip', async () => {
    const { succeed, path } = workplace(FILES);
    await succeed('convert model.json folder');
    await succeed('convert folder --out model.zip');
    await succeed('convert - back.json', readFileSync(path('model.zip')));
    expect(existsSync(path('folder/metadata'))).toBe(true);
    for (const name of ['folder', 'model.zip', 'back.json']) {
      expect(spreadFeatures((await succeed(`transform ${name} train.csv`)).out)).toEqual(expected);
      const { out } = await succeed(`inspect ${name}`);
      expect(out).toMatch(/^PipelineModel of 7 stages\n/);
      expect(out).toMatch(/2\. StringIndexerModel\n[^.]*learnt labelsArray +\[\["C", "Q", "S"\]\]/);
    }
    expect((await succeed('inspect model.json')).out).toMatch(/age +int\n +fare +double/);
  });
});

describe('files are safe', () => {
  test.each([
    'transform model.json train.csv --out old.csv',
    'fit train.csv --out old.json',
    'convert model.json old',
  ])('%s needs --overwrite', async (line) => {
    const name = line.split(' ').at(-1);
    const { fail, succeed, read } = workplace({ ...FILES, [name]: 'old' });
    await fail(line, 1, /Add --overwrite/);
    expect(read(name)).toBe('old');
    await succeed(`${line} --overwrite`);
    expect(read(name)).not.toBe('old');
  });

  test('a folder is replaced only if it is a Spark model, and that is known before the fit', async () => {
    const { fail, succeed, path } = workplace(FILES);
    await succeed('convert model.json folder');
    await succeed('convert model.json folder --overwrite');
    writeFileSync(path('folder/notes.txt'), 'mine');
    expect((await fail('fit train.csv --out folder --overwrite', 1, /notes.txt/)).out).toBe('');
    await fail('transform model.json train.csv --out folder --overwrite', 1, /It is a folder/);
  });

  test('an input is never replaced, under any name', async () => {
    const { fail, launch, read, path } = workplace(FILES);
    linkSync(path('train.csv'), path('link.csv'));
    for (const out of ['train.csv', 'link.csv', 'model.json'])
      await fail(`transform model.json train.csv --overwrite --out ${out}`, 1, /own input/);
    await fail('fit train.csv --overwrite --out .', 1, /own input/);
    const appending = launch([
      'sh',
      '-c',
      '"$@" >> train.csv',
      'sh',
      ...COMMAND,
      'transform',
      'model.json',
      'train.csv',
    ]);
    expect((await appending.ended).err).toMatch(/own input/);
    expect([read('train.csv'), read('model.json')]).toEqual(Object.values(FILES));
  });

  test('a fault late in the input leaves the old output', async () => {
    const { fail, read, list } = workplace({ ...FILES, 'old.csv': 'old' });
    const input = `${HEADER}${lines(100_000, passenger)}1,2,3,4,5,6,7\n`;
    await fail('transform model.json - --out old.csv --overwrite', 1, /standard input, line 100002/, input);
    expect([read('old.csv'), list()]).toEqual(['old', ['model.json', 'old.csv', 'train.csv']]);
  });

  test.each([
    ['SIGINT', 'transform model.json - --out old.csv --overwrite'],
    ['SIGTERM', 'transform model.json - --out new.parquet'],
    ['SIGINT', 'fit - --out new.json'],
  ])('%s during %s leaves nothing behind', async (signal, line) => {
    const { start, read, list, path } = workplace({ ...FILES, 'old.csv': 'old' });
    const before = list();
    const { child, ended } = start(line);
    child.stdin.write(HEADER + lines(100_000, passenger));
    await until(() => list().some((name) => !before.includes(name) && statSync(path(name))));
    child.kill(signal);
    // As under Ctrl-C, the input ends at the same moment.
    if (signal === 'SIGINT') child.stdin.end();
    expect(await ended).toMatchObject({ signal, err: '' });
    expect([read('old.csv'), list()]).toEqual(['old', before]);
  });
});

describe('terminals', () => {
  const HOSTILE = `"\x1b[2Jx","\x9b1my"\n${lines(30, (i) => `${i % 5},a\x1b]0;${i % 2}\x07`)}`;

  test("users' control characters are escaped in all that is meant for reading", async () => {
    const { run, path } = workplace({ 'bad.csv': HOSTILE });
    const { out: proposal } = await run('fit bad.csv --out model.json');
    writeFileSync(path('spec.json'), proposal);
    expect(JSON.parse(proposal).stages[1].params.inputCols).toEqual(['\x9b1my']);
    for (const line of [
      'describe bad.csv',
      'describe bad.csv --json',
      'inspect model.json',
      'inspect spec.json',
      'describe \x1b[2J',
    ]) {
      const { out, err } = await run(line);
      expect(proposal + out + err).not.toMatch(ESCAPE);
      expect(out + err).toContain('\\u001b');
    }
    expect((await run('transform model.json bad.csv')).out).toContain('\x1b]0;1\x07');
  });

  // util-linux's `script` gives the command a terminal.
  const hasScript = spawnSync('script', ['--version']).stdout?.includes('util-linux');
  const quoted = COMMAND.map((word) => `'${word}'`).join(' ');
  const onTerminal = ({ launch }, line) => launch(['script', '-qec', line, '/dev/null'], { TERM: 'xterm' });

  test.runIf(hasScript)('data on a terminal is escaped too, and Parquet is refused', async () => {
    const place = workplace({ 'bad.csv': HOSTILE });
    await place.succeed('fit bad.csv --out model.json');
    const { out } = await onTerminal(place, `${quoted} transform model.json bad.csv`).ended;
    expect(out).toContain('\\u001b]0;1\\a');
    expect(out).not.toMatch(ESCAPE);
    expect((await onTerminal(place, `${quoted} transform model.json bad.csv --to parquet`).ended).code).toBe(
      2,
    );
  });

  test.runIf(hasScript)('long work shows progress, which is then erased', async () => {
    const place = workplace({ ...FILES, 'long.csv': HEADER + lines(100_000, passenger) });
    const line = `(head -n 9 long.csv; sleep 2; tail -n +10 long.csv) | ${quoted} transform model.json - --out out.csv`;
    const { out } = await onTerminal(place, line).ended;
    expect(out).toMatch(/Transforming +[\d,]+ rows\r.\[KWrote 100,000 rows/);
  });
});

test.runIf(existsSync('/dev/full')).each(['describe train.csv', 'fit train.csv --out -', '--help'])(
  '%s names standard output when the disk is full',
  async (line) => {
    const { launch } = workplace(FILES);
    const { code, err } = await launch(['sh', '-c', `"$@" ${line} > /dev/full`, 'sh', ...COMMAND]).ended;
    expect(err).toContain('cinderml: standard output: The disk is full.');
    expect(code).toBe(1);
  },
);

describe('submit', () => {
  const SPEC = { 'spec.json': '[{"class": "Imputer", "params": {"inputCol": "a", "outputCol": "b"}}]' };
  const submit = ({ launch, path }, env) =>
    launch([...COMMAND, 'submit', 'spec.json', 'data.csv', '--out', 'model'], {
      SPARK_HOME: path('.'),
      ...env,
    }).ended;

  test.skipIf(process.platform === 'win32')(
    'gives spark-submit a script, which it then removes',
    async () => {
      const place = workplace(SPEC);
      mkdirSync(place.path('bin'));
      const stub = '#!/bin/sh\nfor last; do :; done\ncp "$last" seen.py\n';
      writeFileSync(place.path('bin/spark-submit'), stub, { mode: 0o755 });
      expect((await submit(place)).code).toBe(0);
      const [, job] = /main\("(.+)"\)\n$/.exec(place.read('seen.py'));
      expect(JSON.parse(atob(job))).toMatchObject({ data: 'data.csv', format: 'csv', out: 'model' });
      expect(place.list()).toEqual(['bin', 'seen.py', 'spec.json']);
    },
  );

  test.skipIf(process.platform === 'win32')('turns ANSI mode off for SQL that needs it', async () => {
    const place = workplace({ 'spec.json': sqlSpec(false) });
    mkdirSync(place.path('bin'));
    writeFileSync(place.path('bin/spark-submit'), '#!/bin/sh\necho "$@" > seen\n', { mode: 0o755 });
    expect((await submit(place)).err).not.toContain('warning');
    expect(place.read('seen')).toContain('--conf spark.sql.ansi.enabled=false');
    writeFileSync(place.path('spec.json'), sqlSpec(true));
    await submit(place);
    expect(place.read('seen')).not.toContain('ansi.enabled');
    writeFileSync(place.path('spec.json'), sqlSpec(true, false));
    expect((await submit(place)).err).toContain('Give every SQLTransformer the same ansi');
  });

  test('names the temporary folder that it cannot use', async () => {
    const place = workplace(SPEC);
    const { code, err } = await submit(place, { TMPDIR: place.path('absent') });
    expect(err).toContain(`cinderml: ${place.path('absent')}: There is no such file or folder.`);
    expect(code).toBe(1);
  });
});

test('npm start fits a file that is named from where the user stands', async () => {
  const { launch, path, read } = workplace(FILES);
  const script = fileURLToPath(new URL('../../../scripts/start.mjs', import.meta.url));
  const start = (...args) => launch([process.execPath, script, ...args], { INIT_CWD: path('.') }).ended;
  expect((await start('train.csv', '--label', 'survived', '--out', 'mine.json')).code).toBe(0);
  expect(featuresOf(fromJSON(read('mine.json')).transform(frame))).toEqual(expected);
  expect((await start('absent.csv')).code).toBe(1);
  expect((await start()).err).toMatch(/penguins.*on 344 rows/s);
});
