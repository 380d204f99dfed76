// `child.mjs JOB WORKLOAD [ARGUMENT…]` prints a result as JSON. Each measurement has a process of its own, so
// that none inherits another's heap or optimised code.
import { readFileSync, writeFileSync } from 'node:fs';
import process from 'node:process';
import { measure, setUp } from './measure.mjs';
import { WORKLOADS } from './workloads/index.mjs';
import { SHAPES } from './workloads/shapes.mjs';

const [job, id, ...rest] = process.argv.slice(2);
const workload = WORKLOADS[id] ?? SHAPES[id];
const rounds = Number(process.env.BENCH_ROUNDS) || undefined;

/** Beside the peers that are named: `npm`, `python` or neither. */
async function peers(...named) {
  const data = workload.data(1);
  process.env.POLARS_MAX_THREADS = '1';
  // Deno and Bun would otherwise look for these modules' packages at the start.
  const load = (name) => named.includes(name) && import(`./peers/${name}.mjs`);
  const makers = (await load('npm')).NPM_PEERS?.[workload.kind] ?? {};
  const npm = Object.entries(setUp(makers, data)).filter(([, contender]) => contender);
  const python = await (await load('python')).startPythonPeers?.(workload.kind, data);
  const all = { ...setUp(workload.contenders, data), ...Object.fromEntries(npm), ...python?.contenders };
  const times = await measure(all, rounds);
  await python?.close();
  return { times, npm: npm.map(([name]) => name) };
}

/** The time, and how far the first call raises resident memory. Only Linux can reset its record of the peak. */
async function growth(times) {
  const cinderml = workload.contenders.cinderml(workload.data(Number(times)));
  const kilobytes = (key) =>
    Number(RegExp(`${key}:\\s*(\\d+)`).exec(readFileSync('/proc/self/status', 'utf8'))[1]);
  let megabytes = null;
  if (process.platform === 'linux') {
    await measure({ idle: { run() {} } }, 3);
    writeFileSync('/proc/self/clear_refs', '5');
    const before = kilobytes('VmRSS');
    cinderml.run();
    megabytes = ((kilobytes('VmHWM') - before) * 1024) / 1e6;
  }
  return { megabytes, ...(await measure({ milliseconds: { run: cinderml.run } }, rounds ?? 5)) };
}

async function threads(times) {
  const { startWorkers, stopWorkers } = await import('cinderml/workers');
  const one = workload.contenders.cinderml(workload.data(Number(times)));
  const prepare = async () => {
    if ((await startWorkers({ threads: 2 })) !== 2) throw new Error('A second thread could not start.');
  };
  // Word2Vec's threads race, so its quality is only close.
  const tolerance = workload.kind === 'word2vec' ? 0.02 : 0;
  return measure({ one: { ...one, prepare: stopWorkers }, two: { ...one, prepare, tolerance } }, rounds);
}

console.log(JSON.stringify(await { peers, growth, threads }[job](...rest)));
