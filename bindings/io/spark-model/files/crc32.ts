import { lazy } from '../../../base/lazy.js';

function remainderOf(byte: number): number {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
}

const table = lazy(() => Int32Array.from({ length: 256 }, (_, byte) => remainderOf(byte)));

/** The checksum of zip entries and Parquet pages, as a signed number. */
export function crc32(bytes: Uint8Array): number {
  const remainders = table();
  let sum = -1;
  for (let i = 0; i < bytes.length; i++) sum = (sum >>> 8) ^ remainders[(sum ^ bytes[i]) & 0xff];
  return ~sum;
}
