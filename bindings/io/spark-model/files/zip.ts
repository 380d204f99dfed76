// fflate's own reader gives no checksum and trusts every size, so the list of entries is read here.
import { inflateSync } from 'fflate';
import { CinderError } from '../../../base/cinder-error.js';
import { checkLimit } from '../../../base/limits.js';
import { quote } from '../../../base/messages.js';
import { allocate } from '../../../base/typed-arrays.js';
import { holdsAt } from '../../columnar/binary-file.js';
import { crc32 } from './crc32.js';
import { asDamaged, damaged } from './damage.js';
import type { SavedFile } from './folder.js';

const [STORED, DEFLATED] = [0, 8];
const END_BYTES = 22;
const LONGEST_COMMENT = 0xffff;
/** Stands for a number that is in the entry's Zip64 field. */
const IN_ZIP64 = 0xffffffff;
/** Deflate cannot shrink anything by more. */
const MOST_EXPANSION = 1032;

interface Entry {
  readonly name: string;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

class ZipReader {
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  *entries(): Generator<Entry> {
    const end = this.endRecord();
    const end64 = holdsAt(this.bytes, end - 20, 'PK\x06\x07') ? this.long(end - 12) : undefined;
    const count = end64 === undefined ? this.short(end + 10) : this.long(end64 + 32);
    let at = end64 === undefined ? this.word(end + 16) : this.long(end64 + 48);
    for (let i = 0; i < count; i++) {
      if (!holdsAt(this.bytes, at, 'PK\x01\x02')) throw damaged("The zip's list of files is altered");
      const extra = at + 46 + this.short(at + 28);
      const comment = extra + this.short(at + 30);
      let wide = this.zip64Field(extra, comment);
      const [size, packedSize, offset] = [24, 20, 42]
        .map((field) => this.word(at + field))
        .map((value) => (value === IN_ZIP64 ? this.long((wide += 8) - 8) : value));
      yield {
        name: new TextDecoder().decode(this.bytes.subarray(at + 46, extra)),
        isEncrypted: (this.short(at + 8) & 1) === 1,
        method: this.short(at + 10),
        checksum: this.word(at + 16) | 0,
        size,
        packedSize,
        offset,
      };
      at = comment + this.short(at + 32);
    }
  }

  unpack({ isEncrypted, method, checksum, size, packedSize, offset }: Entry): Uint8Array {
    if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
      const fault = isEncrypted ? 'encrypted' : 'compressed with another method than deflate';
      throw new CinderError('UNSUPPORTED', `It is ${fault}. Unpack the zip first.`);
    }
    if (size > packedSize * MOST_EXPANSION) throw damaged('Its size in the zip is altered');
    const start = offset + 30 + this.short(offset + 26) + this.short(offset + 28);
    const packed = this.bytes.subarray(start, start + packedSize);
    const bytes =
      method === STORED || size === 0
        ? packed.subarray(0, size)
        : inflateSync(packed, { out: allocate(Uint8Array, size) });
    if (crc32(bytes) === checksum) return bytes;
    throw damaged('It does not match its checksum in the zip');
  }

  private endRecord(): number {
    const last = this.bytes.length - END_BYTES;
    for (let at = last; at >= Math.max(0, last - LONGEST_COMMENT); at--)
      if (this.word(at) === 0x06054b50) return at;
    if (holdsAt(this.bytes, 0, 'PK')) throw damaged('The zip is cut off before its end');
    const reason =
      "It is not a zip. Give the model's whole folder, or a zip of it. Unpack a .tar.gz first, and read cinderml's own JSON with fromJSON.";
    throw new CinderError('INVALID_MODEL', reason);
  }

  private zip64Field(start: number, end: number): number {
    for (let at = start; at + 4 <= end; at += 4 + this.short(at + 2)) if (this.short(at) === 1) return at + 4;
    return Infinity;
  }

  private short(at: number): number {
    return this.view.getUint16(at, true);
  }

  private word(at: number): number {
    return this.view.getUint32(at, true);
  }

  private long(at: number): number {
    return Number(this.view.getBigUint64(at, true));
  }
}

/** A name from an archive or a Map, with forward slashes. One that would leave the folder is refused. */
export function innerPath(name: string): string {
  const path = name.replaceAll('\\', '/');
  if (!/^\/|^[a-z]:|(^|\/)\.\.(\/|$)/i.test(path)) return path;
  throw new CinderError(
    'INVALID_MODEL',
    `The path ${quote(name)} reaches outside the model's folder. Paths must be relative to it.`,
  );
}

function checkSizes(entries: readonly Entry[], length: number): void {
  const total = (key: 'size' | 'packedSize'): number => entries.reduce((sum, entry) => sum + entry[key], 0);
  if (total('packedSize') > length) throw damaged("The zip's files overlap, or run past its end");
  checkLimit('expandedBytes', total('size'), (size) => `The zip's ${length} bytes would expand to ${size}.`);
}

/** The files in a zip. `name` is the zip's path, if it has one. */
export function filesInZip(bytes: Uint8Array, name?: string): SavedFile[] {
  const zip = new ZipReader(bytes);
  try {
    const entries = [...zip.entries()];
    checkSizes(entries, bytes.length);
    return entries.flatMap((entry) => {
      const path = innerPath(entry.name);
      const unpack = (): Uint8Array => {
        try {
          return zip.unpack(entry);
        } catch (error) {
          throw asDamaged(error, name === undefined ? path : `${name}/${path}`);
        }
      };
      return path.endsWith('/') ? [] : { path, bytes: unpack };
    });
  } catch (error) {
    throw asDamaged(error, name ?? 'readSparkModel');
  }
}
