// Parquet's encodings. Those whose counts hyparquet would trust are decoded or checked here.
import type { DecodedArray, Encoding, SchemaElement } from 'hyparquet';
import { alpDecode } from 'hyparquet/src/alp.js';
import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import { byteStreamSplit } from 'hyparquet/src/encoding.js';
import { readPlain } from 'hyparquet/src/plain.js';
import { allocate } from '../../base/typed-arrays.js';
import type { Budget } from '../columnar/budget.js';
import { ensure } from '../columnar/decode-error.js';
import { type Cursor, cursorIn, nextByte, nextBytes, nextVarint } from './cursor.js';

/** What a Uint8Array takes beside its bytes. */
const VIEW_BYTES = 100;

/** The RLE and bit-packing hybrid, for integers of `width` bits that are at most `max`. */
export function readRleHybrid(cursor: Cursor, count: number, width: number, max: number): Uint32Array {
  ensure(width <= 32, 'a bit width is over 32');
  const values = allocate(Uint32Array, count);
  for (let at = 0; at < count && width > 0;) {
    const head = nextVarint(cursor);
    const length = Math.floor(head / 2);
    if (head % 2 === 0) {
      const value = nextBytes(cursor, Math.ceil(width / 8)).reduceRight((high, byte) => high * 256 + byte, 0);
      values.fill(value, at, (at += length));
      continue;
    }
    // Some writers leave off the padding of the last group of eight.
    const end = Math.min(count, at + length * 8);
    const bytes = nextBytes(cursor, Math.ceil(((end - at) * width) / 8));
    for (let from = 0, bit = 0; at < end; at++) {
      let value = bytes[from] >> bit;
      for (bit += width; bit >= 8; bit -= 8) {
        const byte = bytes[++from];
        if (bit > 8) value |= byte << (width - bit + 8);
      }
      values[at] = value & (-1 >>> (32 - width));
    }
  }
  for (let at = 0; at < count; at++) ensure(values[at] <= max, 'a level or an index is out of range');
  return values;
}

/** The bytes that follow a four-byte length. */
export function lengthPrefixed(cursor: Cursor): Cursor {
  cursor.offset += 4;
  return cursorIn(nextBytes(cursor, cursor.view.getUint32(cursor.offset - 4, true)));
}

function readDeltaBinaryPacked<A extends Int32Array | BigInt64Array>(cursor: Cursor, values: A): A {
  const ahead = { ...cursor };
  // The header goes on with the number of values and the first of them.
  const [blockSize, miniblocks] = Array.from({ length: 4 }, () => nextVarint(ahead));
  const miniblockSize = blockSize / miniblocks;
  ensure(
    miniblockSize > 0 && miniblockSize % 32 === 0 && blockSize < 2 ** 31,
    'a block of deltas has a false size',
  );
  for (let left = values.length - 1; left > 0;) {
    nextVarint(ahead);
    for (const width of nextBytes(ahead, miniblocks)) {
      if (left > 0) ahead.offset += (miniblockSize * width) / 8;
      left -= miniblockSize;
    }
  }
  deltaBinaryUnpack(cursor, values.length, values);
  return values;
}

function readDeltaLengthByteArray(cursor: Cursor, count: number): Uint8Array[] {
  const lengths = readDeltaBinaryPacked(cursor, allocate(Int32Array, count));
  return Array.from(lengths, (length) => nextBytes(cursor, length));
}

/** Each value shares a prefix with the one before, so a short page can stand for a great deal of text. */
function readDeltaByteArray(cursor: Cursor, count: number, budget: Budget): Uint8Array[] {
  const prefixLengths = readDeltaBinaryPacked(cursor, allocate(Int32Array, count));
  budget.spend(prefixLengths.reduce((total, length) => total + Math.abs(length), 0));
  let previous = new Uint8Array(0);
  return readDeltaLengthByteArray(cursor, count).map((suffix, i) => {
    const value = allocate(Uint8Array, prefixLengths[i] + suffix.length);
    value.set(nextBytes(cursorIn(previous), prefixLengths[i]));
    value.set(suffix, prefixLengths[i]);
    return (previous = value);
  });
}

/** `count` values that are not null, in their physical type. */
export function readPhysical(
  cursor: Cursor,
  encoding: Encoding,
  count: number,
  { type, type_length: length }: SchemaElement,
  budget: Budget,
): DecodedArray {
  const holdsBytes = type!.endsWith('BYTE_ARRAY');
  if (holdsBytes) budget.checkTemporary(count * VIEW_BYTES);
  if (encoding === 'PLAIN') {
    const values = readPlain(cursor, type!, count, length);
    // hyparquet makes views, which could reach beyond the page.
    ensure(cursor.offset <= cursor.view.byteLength, 'a page lacks some of its values');
    return values;
  }
  if (encoding === 'BYTE_STREAM_SPLIT') {
    ensure(count * (length || 4) <= cursor.view.byteLength, 'a page lacks some of its values');
    return byteStreamSplit(cursor, count, type!, length);
  }
  if (encoding === 'ALP') return alpDecode(cursor, count, type!);
  if (encoding === 'RLE' && type === 'BOOLEAN')
    return Array.from(readRleHybrid(lengthPrefixed(cursor), count, 1, 1), Boolean);
  if (encoding === 'DELTA_BINARY_PACKED' && type === 'INT32')
    return readDeltaBinaryPacked(cursor, allocate(Int32Array, count));
  if (encoding === 'DELTA_BINARY_PACKED' && type === 'INT64')
    return readDeltaBinaryPacked(cursor, allocate(BigInt64Array, count));
  if (encoding === 'DELTA_LENGTH_BYTE_ARRAY' && holdsBytes) return readDeltaLengthByteArray(cursor, count);
  ensure(encoding === 'DELTA_BYTE_ARRAY' && holdsBytes, `${type} is not stored as ${encoding}`);
  return readDeltaByteArray(cursor, count, budget);
}

/** `count` values that are stored as indices into a dictionary. */
export function readDictionaryEncoded(cursor: Cursor, count: number, dictionary: DecodedArray): DecodedArray {
  const indices = readRleHybrid(cursor, count, nextByte(cursor), dictionary.length - 1);
  const values = new (dictionary.constructor as ArrayConstructor)(count);
  for (let i = 0; i < count; i++) values[i] = dictionary[indices[i]];
  return values;
}
