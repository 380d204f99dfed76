// `expressions.mjs [--ansi] [--count N] [--seed S]`: compares N random expressions with real Spark, by table and by row.
// ANSI mode is off without `--ansi`. Spark's answers are kept in `build/spark`, and `--resume` checks those again.
// `--record` has Spark 3.5 answer the expressions of `fixtures/spark3-expressions.json` anew.
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { parseCases } from '../../support/cases.js';
import { differenceOf, evaluateHere, SPARK3_EXPRESSIONS } from '../../support/expressions.js';
import { askSpark, stringify } from './ask.mjs';
import { listedDifference } from './expressions/differences.mjs';
import { drawBatch, isInexact } from './expressions/draw.mjs';

/** Expressions for one table, and tables for one JVM. */
const [BATCH, SHARE] = [50, 40];

const { values: flags } = parseArgs({
  options: {
    ansi: { type: 'boolean', default: false },
    count: { type: 'string', default: '500' },
    seed: { type: 'string', default: '1' },
    resume: { type: 'boolean' },
    record: { type: 'boolean' },
  },
});

const ask = (batches) => askSpark(batches, 'expressions.py');

function record() {
  const { input, cases } = JSON.parse(readFileSync(SPARK3_EXPRESSIONS, 'utf8'));
  const expressions = cases.map(({ expression }) => expression);
  const [{ version, answers }] = ask([{ ansi: false, input, expressions }]);
  if (!version.startsWith('3.5.')) throw new Error(`SPARK_PYTHON must have PySpark 3.5, but has ${version}.`);
  const lines = answers.map((answer, i) => stringify({ expression: expressions[i], ...answer }));
  const head = `"version":"${version}",\n"input":${stringify(input)}`;
  writeFileSync(SPARK3_EXPRESSIONS, `{${head},\n"cases":[\n${lines.join(',\n')}\n]}\n`);
}

function answeredBatches(ansi, count, seed) {
  const folder = new URL('../../../build/spark/', import.meta.url);
  const kept = new URL(`expressions-${ansi ? 'ansi-' : ''}${seed}.jsonl`, folder);
  const keptLines = () => (existsSync(kept) ? readFileSync(kept, 'utf8').split('\n').slice(0, -1) : []);
  mkdirSync(folder, { recursive: true });
  if (!flags.resume) rmSync(kept, { force: true });
  for (let first = keptLines().length; first < count; first += SHARE) {
    const length = Math.min(SHARE, count - first);
    const batches = Array.from({ length }, (_, i) => drawBatch(seed, first + i, BATCH, ansi));
    appendFileSync(
      kept,
      ask(batches)
        .map((answered, i) => `${stringify({ ...batches[i], ...answered })}\n`)
        .join(''),
    );
  }
  return keptLines().slice(0, count).map(parseCases);
}

/** Says how the two agree, or throws. */
function judge({ input, ansi, version }, expression, sparks) {
  const ours = evaluateHere(expression, input, ansi);
  const difference = differenceOf(ours, sparks, isInexact(expression) ? 1e-12 : 0);
  if (!difference)
    return sparks.cells ? 'gave the same column' : sparks.failed ? 'failed in both' : 'were refused by both';
  const { part, row } = difference;
  const listed = listedDifference({
    expression,
    ours,
    sparks,
    part,
    row,
    ansi,
    isSpark3: version.startsWith('3.'),
  });
  if (listed) return `differed for ${listed}`;
  const cells =
    row === undefined ? '' : ` in ${stringify(input.schema.map(([name], i) => [name, input.rows[row][i]]))}`;
  throw new Error(
    `The ${part} is ${stringify(difference.ours)}, but Spark's is ${stringify(difference.sparks)}${cells}`,
  );
}

function compare() {
  const batches = answeredBatches(flags.ansi, Math.ceil(Number(flags.count) / BATCH), Number(flags.seed));
  const tally = new Map();
  for (const batch of batches) {
    batch.expressions.forEach((expression, i) => {
      let verdict = 'failed';
      try {
        verdict = judge(batch, expression, batch.answers[i]);
      } catch (error) {
        console.log(`FAIL ${expression}: ${error.message}`);
        process.exitCode = 1;
      }
      tally.set(verdict, (tally.get(verdict) ?? 0) + 1);
    });
  }
  const mode = `Spark ${batches[0].version} with ANSI mode ${flags.ansi ? 'on' : 'off'}`;
  console.log(`${batches.length * BATCH} expressions from seed ${flags.seed}, in ${mode}`);
  for (const [verdict, times] of [...tally].sort((a, b) => b[1] - a[1])) console.log(`${times} ${verdict}`);
}

if (flags.record) record();
else compare();
