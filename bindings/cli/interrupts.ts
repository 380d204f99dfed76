// While there is a file to clean up, a signal becomes an error, so that the code that handles failure removes
// it. At other times a signal keeps its default, which also stops work that never yields.
import { setImmediate } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let received: NodeJS.Signals | undefined;
const waiting = new Set<() => void>();

export const receivedSignal = (): NodeJS.Signals | undefined => received;

export async function deferringSignals<T>(work: () => Promise<T>): Promise<T> {
  const note = (signal: NodeJS.Signals): void => {
    received ??= signal;
    for (const wake of waiting) wake();
  };
  for (const signal of SIGNALS) process.on(signal, note);
  try {
    return await work();
  } finally {
    for (const signal of SIGNALS) process.off(signal, note);
  }
}

/** Lets a signal that came during synchronous work arrive, and throws if one has. */
export async function checkSignals(): Promise<void> {
  // The first turn may start after the event loop has polled for signals.
  await setImmediate();
  await setImmediate();
  if (received) throw new Error(received);
}

/** Waits for what may never come, such as input, unless a signal comes first. */
export function unlessSignalled<T>(promise: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const wake = (): void => reject(new Error(received));
    waiting.add(wake);
    promise.then(resolve, reject).finally(() => waiting.delete(wake));
    if (received) wake();
  });
}

/** Ctrl-C also ends the program that feeds a pipe, and that end must not pass for the end of the data. */
export async function* interruptible<T>(items: AsyncIterable<T>): AsyncGenerator<T> {
  const iterator = items[Symbol.asyncIterator]();
  try {
    for (;;) {
      const next = await unlessSignalled(iterator.next());
      await checkSignals();
      if (next.done) return;
      yield next.value;
    }
  } finally {
    if (!received) await iterator.return?.();
  }
}
