// Fits and applies a pipeline on a generated CSV file, in a process of its own whose peak memory is measured.
// Usage, after a build: node bench/large-csv.mjs [SIZE], where SIZE is such as 300MB. The default is 3GB.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { seeded } from '../test/support/random.js';

const MOST_RESIDENT_BYTES = 400e6;
const CITIES = Array.from({ length: 24 }, (_, i) => (i % 6 ? `City ${i}` : `Port ${i}, North`));
const PLANS = ['free', 'basic', 'plus', 'team', 'enterprise'];
const NUMBERS = ['age', 'income', 'visits', 'score'];
/** Each text column has an extra category for what is unseen, and its last one is dropped. */
const SLOTS = NUMBERS.length + CITIES.length + PLANS.length;

function bytesIn(size) {
  const [, number, unit = 'GB'] = /^(\d+(?:\.\d+)?) *([MG]B?)?$/i.exec(size) ?? [];
  if (!(number > 0)) throw new Error(`Give a size such as 300MB or 3GB, and not "${size}".`);
  return number * (/^m/i.test(unit) ? 1e6 : 1e9);
}

/** Writes the file, and gives what a correct fit must find in it. */
async function generate(path, bytes) {
  const random = seeded(1);
  const skewed = (items) => items[Math.floor(random.uniform() ** 2 * items.length)];
  const cities = new Map(CITIES.map((city) => [city, 0]));
  let [rows, incomes, incomeSum] = [0, 0, 0];
  const file = await open(path, 'w');
  for (let text = 'id,age,income,visits,score,city,plan,note\n', written = 0; written < bytes; text = '') {
    for (let i = 0; i < 10_000; i++) {
      const age = random.below(20) ? 18 + random.below(70) : '';
      const income = random.below(10) ? random.below(20_000_000) / 100 : '';
      const city = skewed(CITIES);
      if (income !== '') [incomes, incomeSum] = [incomes + 1, incomeSum + income];
      cities.set(city, cities.get(city) + 1);
      text += `${rows++},${age},${income},${random.below(500)},${random.below(1e6) / 1e4},`;
      text += `${city.includes(',') ? `"${city}"` : city},${skewed(PLANS)},order ${random.below(1e9)} by web\n`;
    }
    await file.writeFile(text);
    written += text.length;
  }
  await file.close();
  return { rows, meanIncome: incomeSum / incomes, cities };
}

async function fitAndApply(path) {
  const { Imputer, OneHotEncoder, Pipeline, StandardScaler, StringIndexer, VectorAssembler } =
    await import('cinderml');
  const { readTableStream } = await import('cinderml/node');
  const pipeline = new Pipeline({
    stages: [
      new Imputer({ inputCols: ['age', 'income'], outputCols: ['age', 'income'] }),
      new StringIndexer({
        inputCols: ['city', 'plan'],
        outputCols: ['cityIndex', 'planIndex'],
        handleInvalid: 'keep',
      }),
      new OneHotEncoder({ inputCols: ['cityIndex', 'planIndex'], outputCols: ['cityVector', 'planVector'] }),
      new VectorAssembler({ inputCols: [...NUMBERS, 'cityVector', 'planVector'], outputCol: 'raw' }),
      new StandardScaler({ inputCol: 'raw', outputCol: 'features', withMean: true }),
    ],
  });
  let passes = 0;
  const start = performance.now();
  const model = await pipeline.fitStream(() => (passes++, readTableStream(path)));
  const fitted = performance.now();

  const [sums, squares] = [new Float64Array(SLOTS), new Float64Array(SLOTS)];
  let rows = 0;
  for await (const table of model.transformStream(readTableStream(path), { select: ['features'] })) {
    const { size, values } = table.column('features').toMatrix();
    assert.equal(size, SLOTS);
    rows += table.count();
    for (let first = 0; first < values.length; first += size) {
      for (let slot = 0; slot < size; slot++) {
        sums[slot] += values[first + slot];
        squares[slot] += values[first + slot] ** 2;
      }
    }
  }
  return {
    passes,
    rows,
    fitSeconds: (fitted - start) / 1000,
    applySeconds: (performance.now() - fitted) / 1000,
    peakBytes: process.resourceUsage().maxRSS * 1024,
    meanIncome: model.stages[0].surrogateDF.column('income').get(0),
    cities: model.stages[1].labelsArray[0],
    means: Array.from(sums, (sum) => sum / rows),
    variances: Array.from(squares, (sum) => sum / (rows - 1)),
  };
}

function check(found, expected) {
  assert.equal(found.rows, expected.rows);
  assert.ok(Math.abs(found.meanIncome / expected.meanIncome - 1) < 1e-12, 'The imputed mean is wrong.');
  const byFrequency = [...expected.cities].sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1));
  assert.deepEqual(
    found.cities,
    byFrequency.map(([city]) => city),
  );
  assert.ok(
    found.means.every((mean) => Math.abs(mean) < 1e-7),
    'A scaled slot has a mean other than 0.',
  );
  assert.ok(
    found.variances.every((variance) => Math.abs(variance - 1) < 1e-7),
    'A scaled slot has a variance other than 1.',
  );
}

async function measure(bytes) {
  const folder = mkdtempSync(join(tmpdir(), 'cinderml-large-csv-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  process.on('SIGINT', () => process.exit(130));
  const path = join(folder, 'rows.csv');
  const expected = await generate(path, bytes);
  console.log(`File      ${bytes / 1e6} MB, ${expected.rows.toLocaleString('en')} rows`);

  const child = fork(fileURLToPath(import.meta.url), ['--child', path], {
    execArgv: [],
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  let found;
  child.on('message', (message) => (found = message));
  await once(child, 'close');
  assert.ok(found, 'The child process failed.');
  console.log(`Fit       ${found.fitSeconds.toFixed(1)} s, ${found.passes} passes`);
  console.log(`Apply     ${found.applySeconds.toFixed(1)} s, with the sums that check it`);
  console.log(
    `Peak RSS  ${Math.round(found.peakBytes / 1e6)} MB, of ${MOST_RESIDENT_BYTES / 1e6} MB allowed`,
  );
  check(found, expected);
  assert.ok(found.peakBytes < MOST_RESIDENT_BYTES, 'It took too much memory.');
  console.log('The results are right.');
}

const [first = '3GB', path] = process.argv.slice(2);
if (first === '--child') process.send(await fitAndApply(path), () => process.disconnect());
else await measure(bytesIn(first));
