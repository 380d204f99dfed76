// Starts a thread in whichever way the runtime has.
import { THREAD_PROGRAM, type WorkerSetup } from '../../wasm/threads.js';

type Spawn = (setup: WorkerSetup) => Promise<void>;
type Host = { process?: Partial<NodeJS.Process> };

/** Node, Deno and Bun have these. Asking for them so keeps `node:` imports out of a browser's bundle. */
const builtin = ((id: string) => (globalThis as Host).process?.getBuiltinModule?.(id)) as <T>(
  id: string,
) => T | undefined;

function nodeSpawn({ Worker }: typeof import('node:worker_threads')): Spawn {
  const source = `const { workerData, parentPort } = process.getBuiltinModule('node:worker_threads');
(${THREAD_PROGRAM})(workerData, () => parentPort.postMessage(0));`;
  return (workerData) =>
    new Promise((resolve, reject) => {
      const worker = new Worker(source, { eval: true, workerData, execArgv: [] });
      // Once it is ready, it must not keep the process alive.
      worker.once('message', () => resolve(void worker.unref())).once('error', reject);
    });
}

async function webSpawn(setup: WorkerSetup): Promise<void> {
  const source = `onmessage = ({ data }) => { (${THREAD_PROGRAM})(data, () => postMessage(0)); close(); };`;
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  try {
    await new Promise((onmessage, onerror) =>
      Object.assign(new Worker(url), { onmessage, onerror }).postMessage(setup),
    );
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** There is none where threads cannot share memory. */
export function findSpawn(): Spawn | undefined {
  const threads = builtin<typeof import('node:worker_threads')>('node:worker_threads');
  if (threads?.Worker) return nodeSpawn(threads);
  return globalThis.crossOriginIsolated && typeof Worker === 'function' ? webSpawn : undefined;
}

export function countCores(): number {
  return (
    builtin<typeof import('node:os')>('node:os')?.availableParallelism?.() ??
    globalThis.navigator?.hardwareConcurrency ??
    1
  );
}
