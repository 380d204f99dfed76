// Calls the Worker's Session, one call at a time.
import source from 'embedded:worker';
import type { Reply, Request } from '../worker/main.js';
import type { Session } from '../worker/session.js';

export class Stopped extends Error {}

/** The calls that bring a new Worker to where a stopped one was, in the order in which to make them. */
export const replay: Record<'table' | 'model' | 'result', Request | undefined> = {
  table: undefined,
  model: undefined,
  result: undefined,
};

// A Worker made from a Blob is bound by the page's policy, wherever the page is hosted.
const script = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));

let worker: Worker | undefined;
let abandon: ((reason: Error) => void) | undefined;
let onProgress: (stage: string, fraction: number) => void = () => {};

export function watchProgress(listener: typeof onProgress): void {
  onProgress = listener;
}

/** A fit cannot be interrupted, so stopping ends the Worker. The next call starts another. */
export function stop(reason: Error = new Stopped()): void {
  worker?.terminate();
  worker = undefined;
  abandon?.(reason);
}

function send(to: Worker, request: Request): Promise<unknown> {
  return new Promise((resolve, reject) => {
    abandon = reject;
    to.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ('value' in data) resolve(data.value);
      else if ('error' in data) reject(new Error(data.error));
      else onProgress(data.stage, data.fraction);
    };
    to.postMessage(request);
  });
}

async function restore(fresh: Worker): Promise<void> {
  try {
    for (const request of Object.values(replay)) if (request) await send(fresh, request);
  } catch (error) {
    if (error instanceof Stopped) throw error;
    replay.table = replay.model = replay.result = undefined;
    throw new Error('The files that were open could not be read again. Open them once more.', {
      cause: error,
    });
  }
}

export async function call<M extends keyof Session>(
  method: M,
  ...args: Parameters<Session[M]>
): Promise<Awaited<ReturnType<Session[M]>>> {
  if (!worker) {
    worker = new Worker(script);
    worker.onerror = ({ message }) => stop(new Error(`The Worker failed. ${message ?? ''}`));
    await restore(worker);
  }
  return (await send(worker, { method, args })) as Awaited<ReturnType<Session[M]>>;
}
