// Proves with real Spark that files pass both ways: the library writes, Spark reads them and writes them
// again, and the library must find the same tables. It needs the build. `--record` also renews the fixture.
import assert from 'node:assert/strict';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  Bucketizer,
  DataFrame,
  readLibsvm,
  VectorAssembler,
  VectorSlicer,
  writeCsv,
  writeJsonLines,
} from 'cinderml';
import { readTable, writeTable } from 'cinderml/node';
import { everyType } from '../../support/every-type.js';
import { seeded } from '../../support/random.js';
import { runWithSpark } from './python.mjs';

const folder = mkdtempSync(join(tmpdir(), 'cinderml-'));
const path = (name) => join(folder, name);
let checks = 0;

async function assertHolds(name, expected, options) {
  const actual = await readTable(path(name), options);
  assert.deepEqual(actual.dtypes, expected.dtypes, `the types in ${name}`);
  assert.deepEqual(actual.toRows(), expected.toRows(), `the rows in ${name}`);
  checks++;
}

function withAttributes() {
  const frame = DataFrame.fromColumns({ x: [0.5, 7], y: [1, 2] });
  const bucketed = new Bucketizer({ inputCol: 'x', outputCol: 'bucket', splits: [0, 1, 10] }).transform(
    frame,
  );
  return new VectorAssembler({ inputCols: ['y', 'bucket', 'x'], outputCol: 'features' }).transform(bucketed);
}

/** Long enough for several row groups, each of several pages. */
function longTable(rows = 50_000) {
  const words = Array.from({ length: rows }, (_, row) => (row % 9 ? `word ${row % 100}` : null));
  return DataFrame.fromColumns({ words, features: { size: 25, values: seeded(1).normals(rows * 25) } });
}

const DECIMALS = { a: 'decimal(9,2)', b: 'decimal(18,10)', c: 'decimal(38,18)', d: 'decimal(5,0)' };
const decimalRows = [
  { a: 1.5, b: 0, c: -0.5, d: 12 },
  { a: -9999999.99, b: 1e-8, c: 1e19, d: -7 },
  { a: 0, b: 12345.678, c: 0.1, d: 0 },
];
const partIn = (name) => path(`${name}/${readdirSync(path(name)).find((each) => each.startsWith('part-'))}`);

try {
  const [table, long, points] = [everyType(), longTable(), readLibsvm('1 1:0.5 3:1e-9\n0 2:NaN')];
  await writeTable(table, path('every-type.parquet'));
  await writeTable(table, path('every-type.jsonl'));
  await writeTable(long, path('long.parquet'));
  await writeTable(points, path('points.libsvm'));
  await writeTable(withAttributes(), path('attributes.parquet'));
  const decimals = DataFrame.fromRows(decimalRows, DECIMALS);
  await writeTable(decimals, path('decimals.parquet'));
  runWithSpark('files.py', [folder]);

  assert.deepEqual(JSON.parse(readFileSync(path('dtypes.json'), 'utf8')), table.dtypes);
  for (const kind of ['snappy', 'none', 'gzip', 'lz4', 'lz4_raw', 'legacy', 'from-json']) {
    await assertHolds(`parquet-${kind}`, table);
  }
  await assertHolds('json-gzip', table, { schema: table.dtypes });
  await assertHolds('parquet-long', long);
  await assertHolds('libsvm-points', points);
  const keyed = DataFrame.fromRows(
    [
      { id: 1, year: 2020, key: 'a/b=c' },
      { id: 2, year: 2021, key: null },
    ],
    { id: 'bigint', year: 'int', key: 'string' },
  );
  await assertHolds('parquet-keyed', keyed);
  await assertHolds('json-keyed', keyed);
  assert.deepEqual((await readTable(path('csv-keyed'))).toRows(), keyed.toRows());

  assert.deepEqual(JSON.parse(readFileSync(path('decimal-dtypes.json'), 'utf8')), Object.entries(DECIMALS));
  assert.deepEqual((await readTable(path('parquet-filtered'))).toRows(), decimalRows.slice(0, 1));
  for (const frame of [decimals, await readTable(path('parquet-decimals'))]) {
    assert.equal(writeCsv(frame, { header: false }), readFileSync(partIn('csv-decimals'), 'utf8'));
    assert.equal(writeJsonLines(frame), readFileSync(partIn('json-decimals'), 'utf8'));
    checks++;
  }

  const marked = await readTable(path('parquet-attributes'));
  assert.deepEqual(marked.column('range').toArray(), ['0.0, 1.0', '1.0, 10.0']);
  const sliced = new VectorSlicer({ inputCol: 'picked', outputCol: 'again', names: ['x'] }).transform(marked);
  assert.deepEqual([...sliced.column('again').toMatrix().values], [0.5, 7]);

  if (process.argv.includes('--record')) {
    for (const kind of ['snappy', 'lz4', 'attributes']) {
      copyFileSync(
        partIn(`parquet-${kind}`),
        new URL(`../../fixtures/files/spark-${kind}.parquet`, import.meta.url),
      );
    }
  }
  console.log(`${checks} tables passed both ways, with their ML attributes and partitions`);
} finally {
  rmSync(folder, { recursive: true });
}
