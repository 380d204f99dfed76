// Has flechette find the batches of a file, without letting it decode any value.
import {
  type Codec,
  Column,
  CompressionType,
  getCompressionCodec,
  setCompressionCodec,
  type Table,
  tableFromIPC,
} from '@uwdata/flechette';
import { holdsAt } from '../../base/bytes.js';
import { CinderError } from '../../base/errors.js';
import { join } from '../../columns/storage.js';
import { unzstd } from '../codecs/decompressors.js';
import { lz4Frame } from '../codecs/lz4.js';
import type { Decompress } from '../columnar/binary-file.js';
import { type Budget, checkExpansion } from '../columnar/budget.js';
import { cutOff, ensure } from '../columnar/decode-error.js';
import { HEAD_BYTES, MessageVerifier } from './verify-messages.js';

const FILE_MAGIC = 'ARROW1';
const CONTINUATION_MARKER = '\xff\xff\xff\xff';
const ALIGNMENT = 8;

function checkMagic(bytes: Uint8Array): void {
  if (holdsAt(bytes, 0, 'FEA1')) {
    const reason = 'The file is Feather version 1, which is not Arrow. Save it as version 2.';
    throw new CinderError('UNSUPPORTED', reason);
  }
  const isFile = holdsAt(bytes, 0, FILE_MAGIC);
  if (!isFile && !holdsAt(bytes, 0, CONTINUATION_MARKER))
    throw new CinderError('MALFORMED_INPUT', 'The input is neither an Arrow file nor an Arrow stream.');
  const end = bytes.length - FILE_MAGIC.length;
  if (isFile ? end === 0 || !holdsAt(bytes, end, FILE_MAGIC) : bytes.length % ALIGNMENT !== 0)
    throw cutOff('Arrow');
}

/** flechette views numbers in place, so they must be aligned. */
function aligned(bytes: Uint8Array): Uint8Array {
  return bytes.byteOffset % ALIGNMENT === 0 ? bytes : new Uint8Array(bytes);
}

/** A message starts with a continuation marker and its length, which Polars leaves off the schema. */
function framed(message: Uint8Array): Uint8Array {
  if (holdsAt(message, 0, CONTINUATION_MARKER)) return message;
  return join([new Uint8Array(Int32Array.of(-1, message.length).buffer), message]);
}

/** The input as flechette takes it, once its metadata is verified. */
function checkedMessages(bytes: Uint8Array, budget: Budget): Uint8Array | Uint8Array[] {
  let messages = [bytes];
  if (holdsAt(bytes, 0, FILE_MAGIC)) {
    const { dictionaries, batches } = new MessageVerifier(bytes.length, budget).file(bytes);
    if (batches.length === 0 || dictionaries.every(({ start }) => start < batches[0].start)) return bytes;
    // Polars writes a file's dictionaries after the rows that use them. Arrow allows that, and flechette does not.
    const schema = framed(bytes.subarray(HEAD_BYTES, Math.min(dictionaries[0].start, batches[0].start)));
    messages = [schema, ...[...dictionaries, ...batches].map(({ start, end }) => bytes.subarray(start, end))];
  }
  const verifier = new MessageVerifier(bytes.length, budget);
  for (const message of messages) verifier.stream(message);
  return messages;
}

/** The batches must pass `BatchPreparer` before they are read. It restores what it patches in flechette. */
export function decode(bytes: Uint8Array, budget: Budget, zstd: Decompress = unzstd): Table {
  checkMagic(bytes);
  const messages = checkedMessages(aligned(bytes), budget);
  const ids = [CompressionType.LZ4_FRAME, CompressionType.ZSTD];
  const [codecs, { cache }] = [ids.map(getCompressionCodec), Column.prototype];
  [lz4Frame, zstd].forEach((decompress, i) => {
    const expand = (input: Uint8Array, length: number): Uint8Array => {
      ensure(length >= 0, 'a page has a false size');
      checkExpansion(length);
      budget.spend(length);
      return aligned(decompress(input, length));
    };
    setCompressionCodec(ids[i], { decode: expand } as Codec);
  });
  // flechette would decode a dictionary as soon as it met it, before its offsets could be checked.
  Column.prototype.cache = () => [];
  try {
    return tableFromIPC(messages, { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true });
  } finally {
    Column.prototype.cache = cache;
    ids.forEach((id, i) => setCompressionCodec(id, codecs[i] as Codec));
  }
}
