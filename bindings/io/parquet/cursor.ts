// hyparquet trusts the counts in a file, so what it is about to read is first bounds-checked here.
import { viewOf } from '../../base/bytes.js';
import { ensure } from '../columnar/decode-error.js';

/** A position in some bytes, in the form that hyparquet takes. Reading beyond them throws. */
export interface Cursor {
  readonly view: DataView;
  offset: number;
}

const MAX_VARINT_BYTES = 10;
/** No structure that Parquet defines is nested half as deep. */
const MAX_STRUCT_DEPTH = 16;
const Thrift = { stop: 0, true: 1, false: 2, byte: 3, double: 7, binary: 8, list: 9, struct: 12 };

export function cursorIn(bytes: Uint8Array): Cursor {
  return { view: viewOf(bytes), offset: 0 };
}

export const nextByte = (cursor: Cursor): number => cursor.view.getUint8(cursor.offset++);

/** A view of the next bytes. */
export function nextBytes(cursor: Cursor, length: number): Uint8Array {
  const { view, offset } = cursor;
  ensure(length >= 0 && (cursor.offset += length) <= view.byteLength, 'a length points beyond its end');
  return new Uint8Array(view.buffer, view.byteOffset + offset, length);
}

/** It is exact up to 2^53. */
export function nextVarint(cursor: Cursor): number {
  for (let value = 0, scale = 1, length = 1; ; scale *= 128, length++) {
    const byte = nextByte(cursor);
    value += (byte & 127) * scale;
    if (byte < 128) return value;
    ensure(length < MAX_VARINT_BYTES, 'a number does not end');
  }
}

function skipList(cursor: Cursor, depth: number): void {
  const head = nextByte(cursor);
  const type = head & 15;
  // Every item takes a byte, so a false length soon runs out of them.
  for (let left = head >> 4 === 15 ? nextVarint(cursor) : head >> 4; left > 0; left--)
    skipValue(cursor, Math.max(type, Thrift.byte), depth + 1);
}

function skipValue(cursor: Cursor, type: number, depth: number): void {
  ensure(depth < MAX_STRUCT_DEPTH, 'a description is nested too deep');
  if (type === Thrift.struct) {
    for (let head; ((head = nextByte(cursor)) & 15) !== Thrift.stop;) {
      if (head >> 4 === 0) nextVarint(cursor);
      skipValue(cursor, head & 15, depth + 1);
    }
  } else if (type === Thrift.list) skipList(cursor, depth);
  else if (type === Thrift.binary) nextBytes(cursor, nextVarint(cursor));
  else if (type === Thrift.double) nextBytes(cursor, 8);
  else if (type === Thrift.byte) nextByte(cursor);
  else if (type > Thrift.false) nextVarint(cursor);
}

/** Throws unless a whole Thrift struct starts at the cursor, which stays where it is. */
export function checkStruct({ view, offset }: Cursor): void {
  skipValue({ view, offset }, Thrift.struct, 0);
}
