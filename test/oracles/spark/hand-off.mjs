// `cinderml submit` on a cluster of two executor processes, on loopback. It needs the build.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as cinderml from 'cinderml';
import { readSparkModel, readTable } from 'cinderml/node';
import { runChecks } from '../../e2e/runtimes/harness/checks.mjs';
import { assertSameTable } from '../../support/compare.js';
import { plainTable } from '../../support/plain-form.js';
import { seeded } from '../../support/random.js';
import { sparkEnvironment, sparkPython } from './python.mjs';

const COMMAND = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));
const STAGES = [
  { class: 'Imputer', params: { inputCols: ['age', 'fare'], outputCols: ['age_filled', 'fare_filled'] } },
  { class: 'StringIndexer', params: { inputCols: ['port', 'deck'], outputCols: ['port_i', 'deck_i'] } },
  { class: 'OneHotEncoder', params: { inputCols: ['port_i', 'deck_i'], outputCols: ['port_v', 'deck_v'] } },
  {
    class: 'VectorAssembler',
    params: { inputCols: ['age_filled', 'fare_filled', 'port_v', 'deck_v'], outputCol: 'raw' },
  },
  { class: 'StandardScaler', params: { inputCol: 'raw', outputCol: 'features', withMean: true } },
];
const CLUSTER = {
  'spark.scheduler.minRegisteredResourcesRatio': 1,
  'spark.scheduler.maxRegisteredResourcesWaitingTime': '300s',
  'spark.cores.max': 2,
  'spark.sql.files.maxPartitionBytes': 20_000,
  'spark.eventLog.enabled': true,
  'spark.eventLog.dir': 'events',
  'spark.eventLog.compress': false,
  'spark.eventLog.rolling.enabled': false,
};

const cwd = mkdtempSync(join(tmpdir(), 'cinderml-hand-off-'));
process.on('exit', () => rmSync(cwd, { recursive: true, force: true }));
const at = (...names) => join(cwd, ...names);
const findHome = 'import pyspark; print(pyspark.__path__[0], end="")';
const env = {
  ...sparkEnvironment(),
  SPARK_HOME: execFileSync(sparkPython(), ['-c', findHome], { encoding: 'utf8' }),
  SPARK_LOCAL_HOSTNAME: 'localhost',
  JAVA_TOOL_OPTIONS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC',
};

function submit(args, settings = {}) {
  const conf = Object.entries({ 'spark.ui.enabled': false, ...settings }).map(
    ([name, value]) => `--conf=${name}=${value}`,
  );
  return spawnSync(process.execPath, [COMMAND, 'submit', ...args, ...conf], {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
}

const random = seeded(1);
const lines = Array.from({ length: 5000 }, () => [
  random.below(9) ? random.below(80) : '',
  random.below(9) ? random.below(1e4) / 100 : '',
  random.pick(['Cobh', 'Cobh', 'Tromsø', '"Le Havre, ""old"""']),
  random.below(4),
]);
writeFileSync(at('trips.csv'), `age,fare,port,deck\n${lines.join('\n')}\n`);
writeFileSync(at('spec.json'), JSON.stringify(STAGES));
writeFileSync(at('wrong.json'), JSON.stringify([{ class: 'Imputer', params: { inputCol: 'absent' } }]));
mkdirSync(at('events'));
const savedFiles = () => readdirSync(at('model'), { recursive: true }).sort();
const assertNothingLeft = () =>
  assert.deepEqual(
    readdirSync(cwd).filter((name) => name.includes('staging')),
    [],
  );

await runChecks([
  [
    'two executors fit the pipeline',
    () => {
      const args = ['spec.json', 'trips.csv', '--out', 'model', '--master', 'local-cluster[2,1,1024]'];
      const { status, stderr } = submit(args, CLUSTER);
      assert.equal(status, 0, stderr.slice(-4000));
      const log = readdirSync(at('events')).find((name) => name.startsWith('app-'));
      const events = readFileSync(at('events', log), 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
      const readers = events.filter(
        (event) => event['Task Metrics']?.['Input Metrics']['Records Read'] > 100,
      );
      assert.deepEqual(
        new Set(readers.map((event) => event['Task Info']['Executor ID'])),
        new Set(['0', '1']),
      );
      assertNothingLeft();
    },
  ],
  [
    'the folder loads back, and gives what a fit here gives',
    async () => {
      const table = await readTable(at('trips.csv'));
      const stages = STAGES.map((stage) => new cinderml[stage.class](stage.params));
      const [ours, theirs] = [
        new cinderml.Pipeline({ stages }).fit(table),
        await readSparkModel(at('model')),
      ];
      assertSameTable(plainTable(theirs.transform(table)), plainTable(ours.transform(table)));
      // Only the saved input types tell that the mean of this int column is truncated.
      const row = { age: null, fare: null, port: 'Cobh', deck: 3 };
      assert.equal(theirs.transformRow(row).age_filled, ours.transformRow(row).age_filled);
    },
  ],
  [
    'a model is replaced only when asked, and only by a fit that worked',
    () => {
      const before = savedFiles();
      const local = ['trips.csv', '--out', 'model', '--master', 'local[1]'];
      const [unasked, failed] = [
        submit(['spec.json', ...local]),
        submit(['wrong.json', ...local, '--overwrite']),
      ];
      assert.deepEqual([unasked.status, failed.status], [1, 1]);
      assert.match(unasked.stderr, /already exists\. Add --overwrite/);
      assert.match(failed.stderr, /absent/);
      assert.deepEqual(savedFiles(), before);
      assert.equal(submit(['spec.json', ...local, '--overwrite']).status, 0);
      assert.notDeepEqual(savedFiles(), before);
      assertNothingLeft();
    },
  ],
  [
    'SQL runs with ANSI mode off if it asks, and the model keeps that',
    async () => {
      const params = { statement: 'SELECT *, age / deck AS share FROM __THIS__', ansi: false };
      const imputer = { class: 'Imputer', params: { inputCol: 'share', outputCol: 'filled' } };
      writeFileSync(at('lenient.json'), JSON.stringify([{ class: 'SQLTransformer', params }, imputer]));
      const { status, stderr } = submit([
        'lenient.json',
        'trips.csv',
        '--out',
        'lenient',
        '--master',
        'local[1]',
      ]);
      assert.equal(status, 0, stderr.slice(-4000));
      const model = await readSparkModel(at('lenient'));
      assert.equal(model.transformRow({ age: 1, deck: 0 }).share, null);
    },
  ],
  [
    'a folder that is no model is never replaced',
    () => {
      const { stderr } = submit([
        'spec.json',
        'trips.csv',
        '--out',
        'events',
        '--master',
        'local[1]',
        '--overwrite',
      ]);
      assert.match(stderr, /not a Spark model/);
      assert.notDeepEqual(readdirSync(at('events')), []);
    },
  ],
]);
