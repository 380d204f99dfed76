// fflate's own reader gives no checksum and trusts every size, so the central directory is read here.
import { inflateSync } from 'fflate';
import { holdsAt, viewOf } from '../../../base/bytes.js';
import { CinderError, quote } from '../../../base/errors.js';
import { checkLimit } from '../../../base/limits.js';
import { allocate } from '../../../base/typed-arrays.js';
import { crc32 } from './crc32.js';
import { damaged, decoding } from './damage.js';
import type { SavedFile } from './folder.js';

const [STORED, DEFLATED] = [0, 8];
const END_BYTES = 22;
const MAX_COMMENT_BYTES = 0xffff;
/** Stands for a number that is in the entry's Zip64 field. */
const IN_ZIP64 = 0xffffffff;
/** Deflate cannot shrink anything by more. */
const MAX_COMPRESSION_RATIO = 1032;

interface Entry {
  readonly name: string;
  readonly size: number;
  readonly compressedSize: number;
  unpack(): Uint8Array;
}

function endRecordOf(zip: Uint8Array): number {
  const last = zip.length - END_BYTES;
  for (let at = last; at >= Math.max(0, last - MAX_COMMENT_BYTES); at--)
    if (holdsAt(zip, at, 'PK\x05\x06')) return at;
  if (holdsAt(zip, 0, 'PK')) throw damaged('The zip is cut off before its end');
  const reason =
    "It is not a zip. Give the model's whole folder, or a zip of it. Unpack a .tar.gz first, and read cinderml's own JSON with fromJSON.";
  throw new CinderError('INVALID_MODEL', reason);
}

function* entriesIn(zip: Uint8Array): Generator<Entry> {
  const view = viewOf(zip);
  const uint16 = (at: number): number => view.getUint16(at, true);
  const uint32 = (at: number): number => view.getUint32(at, true);
  const uint64 = (at: number): number => Number(view.getBigUint64(at, true));
  const zip64Field = (start: number, end: number): number => {
    for (let at = start; at + 4 <= end; at += 4 + uint16(at + 2)) if (uint16(at) === 1) return at + 4;
    return Infinity;
  };

  const end = endRecordOf(zip);
  const end64 = holdsAt(zip, end - 20, 'PK\x06\x07') ? uint64(end - 12) : undefined;
  const count = end64 === undefined ? uint16(end + 10) : uint64(end64 + 32);
  let at = end64 === undefined ? uint32(end + 16) : uint64(end64 + 48);
  for (let i = 0; i < count; i++) {
    if (!holdsAt(zip, at, 'PK\x01\x02')) throw damaged("The zip's list of files is altered");
    const [isEncrypted, method, checksum] = [uint16(at + 8) & 1, uint16(at + 10), uint32(at + 16) | 0];
    const extra = at + 46 + uint16(at + 28);
    const comment = extra + uint16(at + 30);
    let wide = zip64Field(extra, comment);
    const [size, compressedSize, offset] = [24, 20, 42]
      .map((field) => uint32(at + field))
      .map((value) => (value === IN_ZIP64 ? uint64((wide += 8) - 8) : value));

    const unpack = (): Uint8Array => {
      if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
        const problem = isEncrypted ? 'encrypted' : 'compressed with another method than deflate';
        throw new CinderError('UNSUPPORTED', `It is ${problem}. Unpack the zip first.`);
      }
      if (size > compressedSize * MAX_COMPRESSION_RATIO) throw damaged('Its size in the zip is altered');
      const start = offset + 30 + uint16(offset + 26) + uint16(offset + 28);
      const compressed = zip.subarray(start, start + compressedSize);
      const bytes =
        method === STORED || size === 0
          ? compressed.subarray(0, size)
          : inflateSync(compressed, { out: allocate(Uint8Array, size) });
      if (crc32(bytes) === checksum) return bytes;
      throw damaged('It does not match its checksum in the zip');
    };
    yield { name: new TextDecoder().decode(zip.subarray(at + 46, extra)), size, compressedSize, unpack };
    at = comment + uint16(at + 32);
  }
}

/** A name from an archive or a Map, with forward slashes. One that would leave the folder is refused. */
export function innerPath(name: string): string {
  const path = name.replaceAll('\\', '/');
  if (!/^\/|^[a-z]:|(^|\/)\.\.(\/|$)/i.test(path)) return path;
  const reason = `The path ${quote(name)} reaches outside the model's folder. Paths must be relative to it.`;
  throw new CinderError('INVALID_MODEL', reason);
}

function checkSizes(entries: readonly Entry[], length: number): void {
  const total = (key: 'size' | 'compressedSize'): number =>
    entries.reduce((sum, entry) => sum + entry[key], 0);
  if (total('compressedSize') > length) throw damaged("The zip's files overlap, or run past its end");
  checkLimit('expandedBytes', total('size'), (size) => `The zip's ${length} bytes would expand to ${size}.`);
}

/** The files in a zip. `name` is the zip's path, if it has one. */
export function filesInZip(bytes: Uint8Array, name?: string): SavedFile[] {
  return decoding(name ?? 'readSparkModel', () => {
    const entries = [...entriesIn(bytes)];
    checkSizes(entries, bytes.length);
    return entries.flatMap((entry) => {
      const path = innerPath(entry.name);
      const source = name === undefined ? path : `${name}/${path}`;
      return path.endsWith('/') ? [] : { path, bytes: () => decoding(source, entry.unpack) };
    });
  });
}
