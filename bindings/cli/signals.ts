// While there is a file to clean up, a signal becomes an error, so that the code that handles failure removes
// it. At other times a signal keeps its default, which also stops work that never yields.
import { setImmediate } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export class Signals {
  /** The first signal that was trapped. */
  received: NodeJS.Signals | undefined;
  private readonly listeners = new Set<() => void>();

  /** Runs `work` with signals recorded, so that they do not end the process. */
  async trap<T>(work: () => Promise<T>): Promise<T> {
    const onSignal = (signal: NodeJS.Signals): void => {
      this.received ??= signal;
      for (const listener of this.listeners) listener();
    };
    for (const signal of SIGNALS) process.on(signal, onSignal);
    try {
      return await work();
    } finally {
      for (const signal of SIGNALS) process.off(signal, onSignal);
    }
  }

  /** Lets a signal that came during synchronous work arrive, and throws if one has. */
  async check(): Promise<void> {
    // The first turn may start after the event loop has polled for signals.
    await setImmediate();
    await setImmediate();
    if (this.received) throw new Error(this.received);
  }

  /** Waits for what may never come, such as input, unless a signal comes first. */
  race<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(new Error(this.received));
      this.listeners.add(abort);
      promise.then(resolve, reject).finally(() => this.listeners.delete(abort));
      if (this.received) abort();
    });
  }

  /** Ctrl-C also ends the program that feeds a pipe, which must not be mistaken for the end of the data. */
  async *interruptible<T>(items: AsyncIterable<T>): AsyncGenerator<T> {
    const iterator = items[Symbol.asyncIterator]();
    try {
      for (;;) {
        const next = await this.race(iterator.next());
        await this.check();
        if (next.done) return;
        yield next.value;
      }
    } finally {
      if (!this.received) await iterator.return?.();
    }
  }
}
