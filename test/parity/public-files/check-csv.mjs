// Reads public CSV files with the built package, and compares the results with what is known of them.
// Each is also read as a stream, which must give the same table or the same error.
// Usage: node test/parity/public-files/check-csv.mjs FOLDER, where FOLDER holds `tables` and `csv-suites`.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { readCsv, readCsvStream } from '../../../dist/index.js';

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error('Usage: node test/parity/public-files/check-csv.mjs FOLDER');
  process.exit(1);
}

const cells = (table, name) => table.column(name).toArray();
const nulls = (table, name) => cells(table, name).filter((cell) => cell === null).length;

function mean(table, name) {
  const values = cells(table, name).filter((cell) => cell !== null);
  return (values.reduce((sum, value) => sum + value, 0) / values.length).toFixed(6);
}

/** For each file: what to look at, and what must be found. */
const TABLES = {
  'adult.csv': [
    (t) => [t.count(), t.numericColumns.includes('fnlwgt'), t.column('workclass').get(0)],
    [32561, true, 'State-gov'],
  ],
  'AirQualityUCI.csv': [(t) => [t.count(), mean(t, 'T')], [9357, '9.778305']],
  'telco-churn.csv': [(t) => [t.column('TotalCharges').type, nulls(t, 'TotalCharges')], ['double', 11]],
  'winequality-red.csv': [(t) => [t.count(), t.numericColumns.length], [1599, 12]],
  'penguins.csv': [(t) => [nulls(t, 'body_mass_g'), nulls(t, 'sex')], [2, 11]],
  'spam.csv': [
    (t) => [t.count(), ...['£', '\ufffd'].map((sign) => cells(t, 'v2').some((text) => text.includes(sign)))],
    [5572, true, false],
  ],
  'titanic-train.csv': [(t) => [t.count(), mean(t, 'Age')], [891, '29.699118']],
  'wine.data': [(t) => [t.count(), t.columns], [178, Array.from({ length: 14 }, (_, i) => `_c${i}`)]],
};

let passed = 0;

async function check(name, compare) {
  try {
    await compare();
    passed++;
  } catch (error) {
    console.error(`${name}: ${error.message}`);
    process.exitCode = 1;
  }
}

for (const [name, [lookAt, expected]] of Object.entries(TABLES)) {
  await check(name, () =>
    assert.deepEqual(lookAt(readCsv(readFileSync(join(folder, 'tables', name)))), expected),
  );
}

const spectrum = join(folder, 'csv-suites', 'csv-spectrum');
for (const name of readdirSync(join(spectrum, 'csvs'))) {
  await check(`csv-spectrum ${name}`, () => {
    const table = readCsv(readFileSync(join(spectrum, 'csvs', name)), { header: true, inferSchema: false });
    const expected = readFileSync(join(spectrum, 'json', name.replace(/csv$/, 'json')), 'utf8');
    assert.deepEqual(table.toRows(), JSON.parse(expected));
  });
}

/** The types and rows of some batches, or the error without the name of the reader. */
async function outcomeOf(open) {
  try {
    const batches = [];
    for await (const batch of open()) batches.push(batch);
    return [batches.at(-1).dtypes, batches.flatMap((batch) => batch.toRows())];
  } catch (error) {
    assert.equal(error.name, 'CinderError', error.stack);
    return error.message.replace(/^readCsv(Stream)?/, '');
  }
}

function* chunksOf(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

for (const name of readdirSync(folder, { recursive: true }).filter((each) =>
  /\.(csv|tsv|data)(\.gz)?$/.test(each),
)) {
  const stored = readFileSync(join(folder, name));
  const bytes = name.endsWith('.gz') ? gunzipSync(stored) : stored;
  await check(`${name} as a stream`, async () => {
    const whole = await outcomeOf(() => [readCsv(bytes)]);
    for (const batchBytes of [undefined, Math.max(256, bytes.length >> 4)]) {
      const streamed = await outcomeOf(() =>
        readCsvStream(chunksOf(bytes, 1 + (bytes.length >> 10)), { batchBytes }),
      );
      assert.ok(
        isDeepStrictEqual(streamed, whole),
        typeof streamed === 'string' ? streamed : 'The tables differ.',
      );
    }
  });
}
console.log(`${passed} checks of public CSV files passed${process.exitCode ? ', and others did not' : ''}.`);
