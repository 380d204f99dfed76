// LZ4, which pandas and pyarrow use for every Feather file unless they are told otherwise.
import { viewOf } from '../../base/bytes.js';
import { allocate } from '../../base/typed-arrays.js';
import { ensure } from '../columnar/decode-error.js';

const FRAME_MAGIC = 0x184d2204;
const [HAS_DICTIONARY, HAS_CONTENT_SIZE, HAS_BLOCK_CHECKSUMS] = [0x01, 0x08, 0x10];
const UNCOMPRESSED_FLAG = 2 ** 31;
const MIN_MATCH = 4;
const INVALID = 'its LZ4 data is not valid';

/** Writes a block at `start`, and gives where it ends. A match may reach back into earlier blocks. */
function decodeBlock(block: Uint8Array, output: Uint8Array, start: number): number {
  let from = 0;
  let to = start;
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    if (nibble === 15)
      do length += block[from];
      while (block[from++] === 255);
    return length;
  };
  while (from < block.length) {
    const token = block[from++];
    const literals = lengthFrom(token >> 4);
    ensure(from + literals <= block.length && to + literals <= output.length, INVALID);
    for (const end = to + literals; to < end;) output[to++] = block[from++];
    if (from === block.length) break;
    const distance = block[from++] | (block[from++] << 8);
    const end = to + lengthFrom(token & 15) + MIN_MATCH;
    ensure(distance > 0 && distance <= to && end <= output.length, INVALID);
    for (; to < end; to++) output[to] = output[to - distance];
  }
  return to;
}

/** One raw block, as in Parquet's LZ4_RAW. */
export function lz4Block(block: Uint8Array, length: number): Uint8Array {
  const output = allocate(Uint8Array, length);
  ensure(decodeBlock(block, output, 0) === length, INVALID);
  return output;
}

/** Blocks in a frame, as in Arrow. */
export function lz4Frame(frame: Uint8Array, length: number): Uint8Array {
  const view = viewOf(frame);
  const flags = frame[4];
  ensure(view.getUint32(0, true) === FRAME_MAGIC && !(flags & HAS_DICTIONARY), INVALID);
  const output = allocate(Uint8Array, length);
  let written = 0;
  // The header is the magic number, two bytes of flags, perhaps a size, and a byte of checksum.
  for (let at = flags & HAS_CONTENT_SIZE ? 15 : 7, size; (size = view.getUint32(at, true)) !== 0;) {
    const block = frame.subarray(at + 4, at + 4 + (size % UNCOMPRESSED_FLAG));
    if (size >= UNCOMPRESSED_FLAG) output.set(block, written);
    written = size >= UNCOMPRESSED_FLAG ? written + block.length : decodeBlock(block, output, written);
    at += 4 + block.length + (flags & HAS_BLOCK_CHECKSUMS ? 4 : 0);
  }
  ensure(written === length, INVALID);
  return output;
}

/** Hadoop's framing, which Spark uses in Parquet: a decoded length, and then raw blocks prefixed by their sizes. */
export function lz4Hadoop(input: Uint8Array, length: number): Uint8Array {
  const view = viewOf(input);
  const output = allocate(Uint8Array, length);
  for (let at = 0, written = 0; written < length;) {
    const end = written + view.getUint32(at);
    for (at += 4; written < end; at += 4 + view.getUint32(at)) {
      written = decodeBlock(input.subarray(at + 4, at + 4 + view.getUint32(at)), output, written);
    }
  }
  return output;
}
