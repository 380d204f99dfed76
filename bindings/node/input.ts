// A file or a stream, opened for reading in pieces.
import { open } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { join } from '../columns/storage.js';
import { ByteQueue, type Chunks } from '../io/text/byte-queue.js';
import { checkCodec, checkGzipSize, gzipError, isGzip, withFileContext } from './files.js';
import { type Format, formatOf, SIGNATURE_BYTES } from './formats.js';

const CHUNK_BYTES = 2 ** 20;

/** One buffer is filled again and again, so that a long file makes no garbage. */
async function* chunksOf(path: string): AsyncGenerator<Uint8Array, void> {
  checkCodec(path);
  const file = await open(path);
  try {
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (let length; (length = (await file.read(buffer, 0, CHUNK_BYTES, null)).bytesRead) > 0;) {
      yield buffer.subarray(0, length);
    }
  } finally {
    await file.close();
  }
}

async function* gunzipped(stored: ByteQueue): AsyncGenerator<Uint8Array, void> {
  try {
    // The last stream of a pipeline fails along with any other, so every error reaches the consumer.
    yield* pipeline(Readable.from(stored.rest()), createGunzip({ chunkSize: 2 ** 18 }), () => {});
  } catch (error) {
    throw gzipError(error);
  }
}

export class Input {
  /** The bytes as they are stored. */
  readonly stored: ByteQueue;
  /** The same, or what they decompress to if they are gzip. */
  content: ByteQueue;

  constructor(private readonly source: string | Chunks) {
    this.content = this.stored = new ByteQueue(typeof source === 'string' ? chunksOf(source) : source);
  }

  /** Gives enough of the content to tell its format. */
  async start(): Promise<Uint8Array> {
    if (isGzip(await this.stored.peek(2))) this.content = new ByteQueue(gunzipped(this.stored));
    return this.content.peek(SIGNATURE_BYTES);
  }

  async whole(): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [new Uint8Array(0)];
    for await (const piece of this.content.rest()) {
      if (this.content !== this.stored) checkGzipSize(this.content.fetched);
      pieces.push(piece);
    }
    return join(pieces);
  }

  async close(): Promise<void> {
    // gzip reads ahead, and a read that waits on an idle stream would block the close.
    if (this.source instanceof Readable) this.source.destroy();
    await this.content.close();
    await this.stored.close();
  }
}

/** The format of what is called `name`, by that or by its first bytes. */
export function detectFormat(name: string, source: Chunks, otherwise?: Format): Promise<Format> {
  const input = new Input(source);
  return withFileContext(name, async () =>
    formatOf(name, await input.start().finally(() => input.close()), otherwise),
  );
}
