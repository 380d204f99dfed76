import { withTempFile } from '../node/files.js';
import type { CommandContext } from './context.js';
import { withCommas } from './layout.js';

/** Input that can be read only once. The chunks that `peek` takes are buffered for `drain`. */
export class Pipe {
  /** Promises, since gzip reads ahead, and may still be waiting for a chunk when a peek ends. */
  private readonly buffered: Promise<IteratorResult<Uint8Array>>[] = [];
  private readonly chunks: AsyncIterator<Uint8Array>;

  constructor(stream: AsyncIterable<Uint8Array>) {
    this.chunks = stream[Symbol.asyncIterator]();
  }

  async *peek(): AsyncGenerator<Uint8Array> {
    for (let i = 0, next; !(next = await (this.buffered[i++] ??= this.chunks.next())).done;) yield next.value;
  }

  async *drain(): AsyncGenerator<Uint8Array> {
    for (let next; !(next = await (this.buffered.shift() ?? this.chunks.next())).done;) yield next.value;
  }

  /** Runs `work` on a copy in a temporary file. */
  spooled<T>({ signals, terminal }: CommandContext, work: (path: string) => Promise<T>): Promise<T> {
    async function* withProgress(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
      let bytes = 0;
      for await (const chunk of chunks) {
        terminal.progress.show('Receiving', undefined, `${withCommas((bytes += chunk.length) / 1e6)} MB`);
        yield chunk;
      }
    }
    return signals.trap(() => withTempFile('input', withProgress(signals.interruptible(this.drain())), work));
  }
}
