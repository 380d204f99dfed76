// `random.mjs [--count N] [--seed S]`: compares N random pipelines with real Spark.
// The cases and Spark's answers are kept in `build/spark`. `--resume` checks those again, and asks only for the rest.
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { parseCases } from '../../support/cases.js';
import { askSpark, stringify } from './ask.mjs';
import { judge } from './random/judge.mjs';
import { drawCase } from './random/pipelines.mjs';

/** Cases for one JVM. An interrupted run loses no more. */
const SHARE = 200;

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
const keptLines = () => (existsSync(kept) ? readFileSync(kept, 'utf8').split('\n').slice(0, -1) : []);

mkdirSync(folder, { recursive: true });
if (!flags.resume) rmSync(kept, { force: true });
for (let first = keptLines().length; first < count; first += SHARE) {
  const cases = Array.from({ length: Math.min(SHARE, count - first) }, (_, i) => drawCase(seed, first + i));
  const lines = askSpark(cases).map((expect, i) => `${stringify({ ...cases[i], expect })}\n`);
  appendFileSync(kept, lines.join(''));
}

const tally = new Map();
for (const fixture of keptLines().slice(0, count).map(parseCases)) {
  let verdict = 'failed';
  try {
    verdict = judge(fixture);
  } catch (error) {
    console.log(`FAIL ${fixture.name} (${fixture.stages.map((stage) => stage.class)}): ${error.message}`);
    process.exitCode = 1;
  }
  tally.set(verdict, (tally.get(verdict) ?? 0) + 1);
}
console.log(`${count} pipelines from seed ${seed}`);
for (const [verdict, times] of [...tally].sort((a, b) => b[1] - a[1])) console.log(`${times} ${verdict}`);
