import { parentPort, workerData } from 'node:worker_threads';
import { loadTarget } from './target.mjs';

const { name, seed, count, progress } = workerData;
const [CURRENT, TAKEN] = [0, 1];
const target = await loadTarget(name);

for (; progress[CURRENT] < count; progress[CURRENT]++) {
  const input = await target.input(seed, progress[CURRENT]);
  try {
    if (await target.takes(input)) progress[TAKEN]++;
  } catch (error) {
    parentPort.postMessage({ number: progress[CURRENT], fault: String(error?.stack ?? error) });
  }
}
