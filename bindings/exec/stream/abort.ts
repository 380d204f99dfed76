import { CinderError } from '../../base/errors.js';

export interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
}

/** Batches that are always at hand would otherwise keep timers and clicks, and so an abort, waiting. */
const MAX_BLOCKING_MS = 100;

export function checkSignal(signal: Signal | undefined, source?: string): void {
  if (signal?.aborted)
    throw new CinderError('ABORTED', 'The fit was aborted.', { source, cause: signal.reason });
}

/** Watches a signal over a long wait. */
export class Abort {
  private turnStart = Date.now();

  constructor(private readonly signal: (Signal & Partial<EventTarget>) | undefined) {}

  check(source?: string): void {
    checkSignal(this.signal, source);
  }

  /** What the promise gives, unless the signal is aborted first. */
  async during<T>(promise: Promise<T>): Promise<T> {
    const { signal } = this;
    if (!signal) return promise;
    let wake!: () => void;
    try {
      await new Promise<unknown>((resolve) => {
        wake = () => resolve(0);
        promise.then(wake, wake);
        signal.addEventListener?.('abort', wake);
        if (signal.aborted) wake();
      });
    } finally {
      signal.removeEventListener?.('abort', wake);
    }
    if (Date.now() - this.turnStart > MAX_BLOCKING_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      this.turnStart = Date.now();
    }
    this.check();
    return promise;
  }
}
