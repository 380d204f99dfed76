// `run.mjs [--count N] [--seed S] [TARGET…]`: gives each parser N mutated samples. A fault is a hang, a crash,
// a failed assertion or an error other than a `CinderError`. The first inputs of each kind go to `build/fuzz`.
import { mkdirSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { loadTarget, TARGETS } from './target.mjs';

const HANG_SECONDS = 20;
const MOST_SAVED = 10;
const [CURRENT, TAKEN] = [0, 1];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { count: { type: 'string', default: '100000' }, seed: { type: 'string' } },
});
const [count, seed] = [Number(values.count), Number(values.seed ?? Date.now() % 1000)];

/** Runs the inputs from `progress[CURRENT]` on, until they end or one of them takes the worker down. */
function runWorker(name, progress, report) {
  const worker = new Worker(new URL('worker.mjs', import.meta.url), {
    workerData: { name, seed, count, progress },
    resourceLimits: { maxOldGenerationSizeMb: 1024, stackSizeMb: 1 },
  });
  const skip = (fault) => report({ number: progress[CURRENT]++, fault });
  let last = -1;
  const watch = setInterval(() => {
    if (progress[CURRENT] === last) worker.terminate().then(() => skip('It hangs.'));
    last = progress[CURRENT];
  }, HANG_SECONDS * 1000);
  worker.on('message', report).on('error', (error) => skip(String(error)));
  return new Promise((resolve) => worker.on('exit', () => setImmediate(resolve, clearInterval(watch))));
}

async function fuzz(name) {
  const target = await loadTarget(name);
  const progress = new Int32Array(new SharedArrayBuffer(8));
  const kinds = new Map();
  const report = ({ number, fault }) => {
    const kind = /^\s+at .*/m.exec(fault)?.[0] ?? fault;
    kinds
      .set(kind, kinds.get(kind) ?? [])
      .get(kind)
      .push({ number, fault });
  };
  while (progress[CURRENT] < count) await runWorker(name, progress, report);
  for (const faults of kinds.values()) {
    const pathOf = ({ number }) => `build/fuzz/${name}/${seed}-${number}`;
    mkdirSync(`build/fuzz/${name}`, { recursive: true });
    for (const each of faults.slice(0, MOST_SAVED))
      writeFileSync(pathOf(each), await target.input(seed, each.number));
    const start = faults[0].fault.split('\n').slice(0, 8).join('\n').slice(0, 1500);
    console.log(`FAULT ${pathOf(faults[0])}, the first of ${faults.length}\n${start}`);
  }
  console.log(
    `${name}: ${count} inputs from seed ${seed}, ${progress[TAKEN]} taken, ${kinds.size} kinds of fault`,
  );
  if (kinds.size > 0) process.exitCode = 1;
}

for (const name of positionals.length > 0 ? positionals : TARGETS) await fuzz(name);
