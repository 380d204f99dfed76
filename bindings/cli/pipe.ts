import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { about } from '../node/files.js';
import type { CommandContext } from './context.js';
import { withCommas } from './layout.js';
import type { ProgressBar } from './progress.js';

/** Input that comes only once. What a look at its start takes is kept for the real reading. */
export class Pipe {
  /** Promises, since gzip reads ahead, and may still be waiting for a chunk when a look ends. */
  private readonly kept: Promise<IteratorResult<Uint8Array>>[] = [];
  private readonly chunks: AsyncIterator<Uint8Array>;

  constructor(stream: AsyncIterable<Uint8Array>) {
    this.chunks = stream[Symbol.asyncIterator]();
  }

  async *look(): AsyncGenerator<Uint8Array> {
    for (let i = 0, next; !(next = await (this.kept[i++] ??= this.chunks.next())).done;) yield next.value;
  }

  async *drain(): AsyncGenerator<Uint8Array> {
    for (let next; !(next = await (this.kept.shift() ?? this.chunks.next())).done;) yield next.value;
  }

  /** Runs `work` on a copy in a temporary file, which only the user can read. */
  spooled<T>({ signals, terminal }: CommandContext, work: (path: string) => Promise<T>): Promise<T> {
    return signals.trap(async () => {
      const folder = await about(tmpdir(), () => mkdtemp(join(tmpdir(), 'cinderml-')));
      const path = join(folder, 'input');
      try {
        const chunks = withProgress(signals.interruptible(this.drain()), terminal.progress);
        await about(path, () => pipeline(chunks, createWriteStream(path)));
        return await work(path);
      } finally {
        await rm(folder, { recursive: true, force: true, maxRetries: 3 });
      }
    });
  }
}

async function* withProgress(
  chunks: AsyncIterable<Uint8Array>,
  progress: ProgressBar,
): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  for await (const chunk of chunks) {
    progress.show('Receiving', undefined, `${withCommas((bytes += chunk.length) / 1e6)} MB`);
    yield chunk;
  }
}
