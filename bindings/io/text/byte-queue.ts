import { asBytes } from '../../base/bytes.js';
import { CinderError, quote } from '../../base/errors.js';
import { iterate, type Source } from '../../base/iterate.js';
import { allocate } from '../../base/typed-arrays.js';

type Chunk = string | Uint8Array | ArrayBuffer;

/** A file's content: an iterable or a stream of strings or bytes, a Blob or a File, or all of it at once. */
export type Chunks = Source<Chunk> | { stream(): Source<Chunk> } | Chunk;

const PIECE_LENGTH = 2 ** 16;

function sourceOf(chunks: Chunks): Source<unknown> {
  if (typeof chunks === 'string' || asBytes(chunks)) return [chunks];
  const given = Object(chunks);
  return typeof given.stream === 'function' ? given.stream() : (chunks as Source<unknown>);
}

/** A buffered reader that can peek at any number of bytes, however the stream is chunked. It reuses one buffer. */
export class ByteQueue {
  /** Whether the chunks are strings, which are encoded as UTF-8. It is known after the first `peek`. */
  isText = false;
  /** How many bytes have been taken from the source. */
  fetched = 0;
  private buffer = new Uint8Array(0);
  private start = 0;
  private end = 0;
  /** What has not been copied of the latest chunk. */
  private pending: Uint8Array = this.buffer;
  private readonly pieces: AsyncGenerator<Uint8Array, void>;

  constructor(chunks: Chunks) {
    this.pieces = this.#piecesOf(chunks);
  }

  /** The bytes that have been fetched and not dropped. */
  protected get buffered(): Uint8Array {
    return this.buffer.subarray(this.start, this.end);
  }

  /** The next `length` bytes, or fewer if the stream ends. They are valid until the next `peek`. */
  async peek(length: number): Promise<Uint8Array> {
    if (this.start + length > this.buffer.length) {
      const { buffered } = this;
      if (length > this.buffer.length) this.buffer = allocate(Uint8Array, length);
      this.buffer.set(buffered);
      [this.start, this.end] = [0, buffered.length];
    }
    for (let missing; (missing = this.start + length - this.end) > 0;) {
      if (this.pending.length === 0) {
        const { done, value } = await this.pieces.next();
        if (done) break;
        this.pending = value;
      }
      const part = this.pending.subarray(0, missing);
      this.buffer.set(part, this.end);
      this.end += part.length;
      this.fetched += part.length;
      this.pending = this.pending.subarray(part.length);
    }
    return this.buffered.subarray(0, length);
  }

  drop(length: number): void {
    this.start += length;
  }

  /** Copies of all that is left, piece by piece. */
  async *rest(): AsyncGenerator<Uint8Array, void> {
    for (let piece; (piece = await this.peek(PIECE_LENGTH)).length > 0; this.drop(piece.length))
      yield piece.slice();
  }

  /** Closes or cancels the source, which must have been peeked at. */
  async close(): Promise<void> {
    await this.pieces.return();
  }

  async *#piecesOf(chunks: Chunks): AsyncGenerator<Uint8Array, void> {
    const encoder = new TextEncoder();
    // Half of a surrogate pair waits for the other.
    let half = '';
    for await (const chunk of iterate(
      sourceOf(chunks),
      'a stream or an iterable of strings or bytes, or a Blob',
    )) {
      if (typeof chunk === 'string') {
        this.isText = true;
        for (let at = 0; at < chunk.length; at += PIECE_LENGTH) {
          const text = half + chunk.slice(at, at + PIECE_LENGTH);
          half = /[\ud800-\udbff]/.test(text.at(-1)!) ? text.at(-1)! : '';
          yield encoder.encode(half ? text.slice(0, -1) : text);
        }
        continue;
      }
      const bytes = asBytes(chunk);
      if (!bytes) {
        const reason = `A chunk must be a string or a Uint8Array, but one is ${quote(chunk)}.`;
        throw new CinderError('INVALID_ARGUMENT', reason);
      }
      yield bytes;
    }
    yield encoder.encode(half);
  }
}
