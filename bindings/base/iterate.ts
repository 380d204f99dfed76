import { CinderError, quote } from './errors.js';

/** Items that come one after another: an array, a generator, a Node stream or a web stream. */
export type Source<T> = Iterable<T> | AsyncIterable<T> | WebStream<T>;

/** As much of a web ReadableStream as is used, so that the types need no DOM library. */
export interface WebStream<T> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: T }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

async function* readAll<T>(stream: WebStream<T>): AsyncGenerator<T, void> {
  const reader = stream.getReader();
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value as T;
  } finally {
    // A stream that failed rejects with the error that is already on its way.
    await reader.cancel().catch(() => {});
    reader.releaseLock();
  }
}

/**
 * A source as `for await` takes it, which Safari's web streams are not. Leaving the loop closes the source.
 * `expected` completes "Expected …" in the error for anything else.
 */
export function iterate<T>(source: Source<T>, expected: string): Iterable<T> | AsyncIterable<T> {
  const given = Object(source);
  if (given.locked === true) {
    throw new CinderError('INVALID_ARGUMENT', 'The stream is already being read. Open a new one.');
  }
  if (typeof given.getReader === 'function') return readAll(given);
  if (given === source && (Symbol.asyncIterator in given || Symbol.iterator in given)) return given;
  throw new CinderError('INVALID_ARGUMENT', `Expected ${expected}, but found ${quote(source)}.`);
}
