import { CinderError } from '../../base/errors.js';
import { countLineEnds, firstInvalidUtf8, isAscii } from '../../wasm/scanning.js';
import { ByteQueue } from './byte-queue.js';
import { decoderFor, transcode } from './decoders.js';
import { encodingOf } from './encoding.js';
import { invalidUtf8Error, legacyEncoding, MIXED_SAMPLE_BYTES } from './legacy-encoding.js';
import { CARRIAGE_RETURN, LINE_FEED } from './lines.js';

/** A multiple of 4, so that no unit of UTF-32 is cut. */
const PIECE_BYTES = 2 ** 16;

/** How much of a piece of UTF-8 can be taken without cutting a character, or CR from LF. */
function wholeLength(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at > bytes.length - 4; at--) if (bytes[at] >= 0xc0) return at;
  return bytes.length - Number(bytes.at(-1) === CARRIAGE_RETURN);
}

/** As `toUtf8`, in pieces. Text that has been ASCII so far may still turn out to be Windows-1252. */
async function* utf8Pieces(raw: ByteQueue, given?: string): AsyncGenerator<Uint8Array, void> {
  const detected = encodingOf(await raw.peek(PIECE_BYTES), raw.isText ? 'utf-8' : given);
  let { name } = detected;
  raw.drop(detected.markLength);
  for (let hasBeenAscii = true; name === undefined || name === 'utf-8';) {
    const next = await raw.peek(PIECE_BYTES);
    const isLast = next.length < PIECE_BYTES;
    const piece = isLast ? next : next.subarray(0, wholeLength(next));
    const isPlain = isAscii(piece);
    const invalidAt = isPlain ? -1 : firstInvalidUtf8(piece);
    if (invalidAt >= 0 && name === undefined) {
      if (!hasBeenAscii) throw invalidUtf8Error(piece, invalidAt);
      name = legacyEncoding(await raw.peek(invalidAt + MIXED_SAMPLE_BYTES), invalidAt);
      break;
    }
    hasBeenAscii &&= isPlain;
    yield invalidAt < 0 ? piece : transcode(piece, 'utf-8');
    raw.drop(piece.length);
    if (isLast) return;
  }
  const [decode, encoder] = [decoderFor(name), new TextEncoder()];
  for (let isLast = false; !isLast;) {
    const piece = await raw.peek(PIECE_BYTES);
    isLast = piece.length < PIECE_BYTES;
    yield encoder.encode(decode(piece, isLast));
    raw.drop(piece.length);
  }
}

function shiftLine(error: unknown, lines: number): unknown {
  if (!(error instanceof CinderError) || error.place.line === undefined) return error;
  return error.at({ line: error.place.line + lines });
}

/** A stream as UTF-8, which tracks its line number. */
export class TextQueue extends ByteQueue {
  private lines = 0;
  private endedInReturn = false;

  constructor(raw: ByteQueue, encoding?: string) {
    super(utf8Pieces(raw, encoding));
  }

  override peek(length: number): Promise<Uint8Array> {
    // An encoding error lies after all the buffered bytes.
    return super
      .peek(length)
      .catch((error) => Promise.reject(shiftLine(error, countLineEnds(this.buffered))));
  }

  override drop(length: number): void {
    if (length === 0) return;
    this.lines = this.#linesBefore() + countLineEnds(this.buffered.subarray(0, length));
    this.endedInReturn = this.buffered[length - 1] === CARRIAGE_RETURN;
    super.drop(length);
  }

  /** Makes an error's line, which is counted in what `peek` gives, that of the whole text. */
  withAbsoluteLine(error: unknown): unknown {
    return shiftLine(error, this.#linesBefore());
  }

  #linesBefore(): number {
    return this.lines - Number(this.endedInReturn && this.buffered[0] === LINE_FEED);
  }
}
