// `random.mjs [--count N] [--seed S]`: compares N random pipelines with real Spark. Each is fitted on both sides.
// Spark also fits a predictor after it and saves the whole, and that folder must give Spark's bits here.
// The cases and Spark's answers are kept in `build/spark`. `--resume` checks those again, and asks only for the rest.
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { parseCases } from '../../support/cases.js';
import { askSpark, stringify } from './ask.mjs';
import { BitCounts } from './random/bits.mjs';
import { judge } from './random/judge.mjs';
import { drawCase } from './random/pipelines.mjs';

/** Cases for one JVM. An interrupted run loses no more. */
const SHARE = 50;

const { values: flags } = parseArgs({
  options: {
    count: { type: 'string', default: '40' },
    seed: { type: 'string', default: '1' },
    resume: { type: 'boolean' },
  },
});
const [count, seed] = [Number(flags.count), Number(flags.seed)];
const folder = new URL('../../../build/spark/', import.meta.url);
const kept = new URL(`random-${seed}.jsonl`, folder);
const models = new URL(`random-${seed}/`, folder);
const modelPath = ({ name }) => fileURLToPath(new URL(name, models));
const keptLines = () => (existsSync(kept) ? readFileSync(kept, 'utf8').split('\n').slice(0, -1) : []);

mkdirSync(folder, { recursive: true });
if (!flags.resume) for (const path of [kept, models]) rmSync(path, { force: true, recursive: true });
for (let first = keptLines().length; first < count; first += SHARE) {
  const cases = Array.from({ length: Math.min(SHARE, count - first) }, (_, i) => drawCase(seed, first + i));
  const answers = askSpark(cases.map((each) => ({ ...each, folder: modelPath(each) })));
  const lines = answers.map((expect, i) => `${stringify({ ...cases[i], expect })}\n`);
  appendFileSync(kept, lines.join(''));
}

const [tally, bits] = [new Map(), new BitCounts()];
for (const fixture of keptLines().slice(0, count).map(parseCases)) {
  let verdict = 'failed';
  try {
    if (fixture.expect.table) await bits.count(fixture, modelPath(fixture));
    verdict = judge(fixture);
  } catch (error) {
    console.log(`FAIL ${fixture.name} (${fixture.stages.map((stage) => stage.class)}): ${error.message}`);
    process.exitCode = 1;
  }
  tally.set(verdict, (tally.get(verdict) ?? 0) + 1);
}
console.log(`${count} pipelines from seed ${seed}`);
for (const [verdict, times] of [...tally].sort((a, b) => b[1] - a[1])) console.log(`${times} ${verdict}`);
bits.print();
