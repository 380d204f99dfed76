// A cluster that compresses its output does so to a model's metadata too. The file's name gives the codec.
import { Decompress as Inflater } from 'fflate';
import { snappyUncompress } from 'hyparquet';
import { viewOf } from '../../../base/bytes.js';
import { CinderError } from '../../../base/errors.js';
import { checkLimit } from '../../../base/limits.js';
import { forEachRange } from '../../../base/ranges.js';
import { unzstd } from '../../codecs/decompressors.js';
import { lz4Hadoop } from '../../codecs/lz4.js';
import { refusePointer } from './damage.js';
import type { ModelBudget } from './model-budget.js';

/** The memory that a byte of JSON may take once it is parsed. */
const PARSED_BYTES = 16;
/** Small enough that no one piece expands to much more than the limit. */
const PIECE_BYTES = 4096;
/** Two kinds of block in a zstd frame, and the most that one expands to. */
const [ZSTD_RLE, ZSTD_COMPRESSED, ZSTD_BLOCK_BYTES] = [1, 2, 2 ** 17];

type Sink = (bytes: Uint8Array) => void;
/** It calls `charge` with the length of each piece, before allocating it where possible. */
type Codec = (bytes: Uint8Array, sink: Sink, charge: (length: number) => number) => void;

const inflate: Codec = (bytes, sink, charge) => {
  const stream = new Inflater((piece) => charge(piece.length) && sink(piece));
  forEachRange(bytes.length, PIECE_BYTES, (start, end) =>
    stream.push(bytes.subarray(start, end), end === bytes.length),
  );
};

/** fzstd's stream would copy a window of any declared size for each block, so the frame is decoded in one piece. */
const unzstdText: Codec = (bytes, sink, charge) => {
  const [flags, isSingleSegment] = [bytes[4], (bytes[4] >> 5) & 1];
  let at = 6 - isSingleSegment + [0, 1, 2, 4][flags & 3] + [isSingleSegment, 2, 4, 8][flags >> 6];
  let capacity = 0;
  for (let isLast = 0; !isLast && at < bytes.length;) {
    const header = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);
    const [kind, size] = [(header >> 1) & 3, header >> 3];
    isLast = header & 1;
    capacity += kind === ZSTD_COMPRESSED ? ZSTD_BLOCK_BYTES : size;
    at += 3 + (kind === ZSTD_RLE ? 1 : size);
  }
  checkLimit('expandedBytes', capacity, () => `It may expand to ${capacity} bytes.`);
  const padded = unzstd(bytes, capacity);
  sink(padded.subarray(0, charge(padded.includes(0) ? padded.indexOf(0) : padded.length)));
};

/** Hadoop gives each block's length, and then the length of each compressed piece of it. */
const unsnappy: Codec = (bytes, sink, charge) => {
  const view = viewOf(bytes);
  for (let at = 0; at < bytes.length;) {
    let left = view.getUint32(at);
    for (at += 4; left > 0; at += 4 + view.getUint32(at)) {
      const piece = bytes.subarray(at + 4, at + 4 + view.getUint32(at));
      const varint = piece.subarray(0, piece.findIndex((byte) => byte < 128) + 1);
      const output = new Uint8Array(charge(varint.reduceRight((sum, byte) => sum * 128 + (byte & 127), 0)));
      snappyUncompress(piece, output);
      sink(output);
      left -= output.length;
    }
  }
};

function codecOf(path: string): Codec | undefined {
  const [, name] = /\.(gz|deflate|zst|snappy|lz4|bz2|lzo|lzo_deflate)$/.exec(path) ?? [];
  if (name === undefined) return undefined;
  if (name === 'gz' || name === 'deflate') return inflate;
  if (name === 'zst') return unzstdText;
  if (name === 'snappy') return unsnappy;
  if (name !== 'lz4')
    throw new CinderError('UNSUPPORTED', `It is compressed with ${name}. Decompress it first.`);
  return (bytes, sink, charge) => sink(lz4Hadoop(bytes, charge(viewOf(bytes).getUint32(0))));
}

export function textOfPart(path: string, bytes: Uint8Array, budget: ModelBudget): string {
  refusePointer(bytes);
  budget.credit(bytes);
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const codec = codecOf(path);
  const charge = (length: number): number => {
    if (codec) budget.expand(length);
    budget.spend(length * PARSED_BYTES);
    return length;
  };
  if (!codec) return charge(bytes.length) ? decoder.decode(bytes) : '';
  let text = '';
  codec(bytes, (piece) => (text += decoder.decode(piece, { stream: true })), charge);
  return text + decoder.decode();
}
