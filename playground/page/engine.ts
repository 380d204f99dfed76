// Calls the Worker's Session, one call at a time.
import source from 'embedded:worker';
import type { Reply, Request } from '../worker/main.js';
import type { Session } from '../worker/session.js';

export class Stopped extends Error {}

export class Engine {
  /** The calls that bring a new Worker to where a stopped one was, in the order in which to make them. */
  readonly replay: Record<'table' | 'model' | 'result', Request | undefined> = {
    table: undefined,
    model: undefined,
    result: undefined,
  };
  // A Worker made from a Blob is bound by the page's content security policy, wherever the page is hosted.
  readonly #script = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  #worker: Worker | undefined;
  #rejectCall: ((reason: Error) => void) | undefined;

  constructor(private readonly onProgress: (stage: string, fraction: number) => void) {}

  async call<M extends keyof Session>(
    method: M,
    ...args: Parameters<Session[M]>
  ): Promise<Awaited<ReturnType<Session[M]>>> {
    if (!this.#worker) {
      this.#worker = new Worker(this.#script);
      this.#worker.onerror = ({ message }) => this.stop(new Error(`The Worker failed. ${message ?? ''}`));
      await this.#restore(this.#worker);
    }
    return (await this.#send(this.#worker, { method, args })) as Awaited<ReturnType<Session[M]>>;
  }

  /** A fit cannot be interrupted, so stopping ends the Worker. The next call starts another. */
  stop(reason: Error = new Stopped()): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#rejectCall?.(reason);
  }

  #send(worker: Worker, request: Request): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#rejectCall = reject;
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('value' in data) resolve(data.value);
        else if ('error' in data) reject(new Error(data.error));
        else this.onProgress(data.stage, data.fraction);
      };
      worker.postMessage(request);
    });
  }

  async #restore(worker: Worker): Promise<void> {
    const { replay } = this;
    try {
      for (const request of Object.values(replay)) if (request) await this.#send(worker, request);
    } catch (cause) {
      if (cause instanceof Stopped) throw cause;
      replay.table = replay.model = replay.result = undefined;
      throw new Error('The files that were open could not be read again. Open them once more.', { cause });
    }
  }
}
