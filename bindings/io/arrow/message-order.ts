// Polars writes a file's dictionaries after the rows that use them. Arrow allows that, and flechette does not.
import { join } from '../../data/storage.js';

/** The file's magic, with its padding, and at its end the footer's length and the magic again. */
const [HEAD_BYTES, TAIL_BYTES] = [8, 10];
/** Where the footer, a FlatBuffers table, notes its two lists of blocks. */
const [DICTIONARIES, RECORD_BATCHES] = [8, 10];
const BLOCK_BYTES = 24;

function blocksOf(view: DataView, slot: number): { start: number; end: number }[] {
  const follow = (at: number): number => at + view.getUint32(at, true);
  const tail = view.byteLength - TAIL_BYTES;
  const footer = follow(tail - view.getUint32(tail, true));
  const slots = footer - view.getInt32(footer, true);
  const field = slot < view.getUint16(slots, true) ? view.getUint16(slots + slot, true) : 0;
  if (field === 0) return [];
  const list = follow(footer + field);
  const blocks = [];
  for (let at = list + 4, left = view.getUint32(list, true); left > 0; at += BLOCK_BYTES, left--) {
    const start = Number(view.getBigInt64(at, true));
    blocks.push({
      start,
      end: start + view.getInt32(at + 8, true) + Number(view.getBigInt64(at + 16, true)),
    });
  }
  return blocks;
}

/** A message starts with four bytes of 0xff and its length, which Polars leaves off the schema. */
function framed(message: Uint8Array): Uint8Array {
  if (message.subarray(0, 4).every((byte) => byte === 0xff)) return message;
  return join([new Uint8Array(Int32Array.of(-1, message.length).buffer), message]);
}

/** An Arrow file as it is, or else its messages in the order of a stream: schema, dictionaries, rows. */
export function withDictionariesFirst(file: Uint8Array): Uint8Array | Uint8Array[] {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const [dictionaries, batches] = [blocksOf(view, DICTIONARIES), blocksOf(view, RECORD_BATCHES)];
  if (batches.length === 0 || dictionaries.every(({ start }) => start < batches[0].start)) return file;
  const schema = framed(file.subarray(HEAD_BYTES, Math.min(dictionaries[0].start, batches[0].start)));
  return [schema, ...[...dictionaries, ...batches].map(({ start, end }) => file.subarray(start, end))];
}
