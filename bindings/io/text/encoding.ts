// Checks a reader's input, and detects its encoding.
import { inputBytes } from '../../base/bytes.js';
import { CinderError, quote } from '../../base/errors.js';
import { firstInvalidUtf8 } from '../../wasm/scanning.js';
import { transcode } from './decoders.js';
import { legacyEncoding } from './legacy-encoding.js';

/** Text as valid UTF-8 with no byte-order mark, and the encoding that it came in. */
export interface Utf8Input {
  bytes: Uint8Array;
  encoding: string;
}

const BLOB_REMEDY = 'For a Blob, a File or a Response, pass `await it.arrayBuffer()`.';
const UNPACK = 'Decompress it first';
const SPREADSHEET = 'Save the sheet as CSV, or take the file out of the archive';
/** How files that are not text begin, as hex digits, with the remedy for each. */
const BINARY_FORMATS: readonly [start: RegExp, format: string, remedy: string][] = [
  [/^1f8b/, 'gzip', `${UNPACK}, or read it by path with cinderml/node`],
  [/^(28b52ffd|fd377a585a00|425a683.314159)/, 'compressed', UNPACK],
  [/^(504b0304|d0cf11e0)/, 'a zip archive or an Excel workbook', SPREADSHEET],
  [/^50415231(15|..00)/, 'Parquet', 'Use readParquet from cinderml/io'],
  [/^(4152524f573100|ffffffff)/, 'Arrow', 'Use readArrow from cinderml/io'],
];
const BYTE_ORDER_MARKS: readonly [start: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
const FILE_NAME = /^[^\n\r,;\t]{1,500}\.(csv|tsv|txt|data|gz|jsonl?|ndjson)$/i;
const SAMPLE_BYTES = 4096;

/** Digits, separators and line ends have a zero byte in UTF-16, always on the same side. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  if (bytes.length % 2 === 1 || more < 2 || more * 32 < sample.length || fewer * 4 > more) return undefined;
  return more === zeros[1] ? 'utf-16le' : 'utf-16be';
}

/** A name in lower case. Plain UTF-16 or UTF-32 takes its byte order from the file, or is big-endian as in Java. */
function resolveName(given: string, detected: string | undefined): string {
  const name = given.toLowerCase().replace(/^utf[-_]?(8|16|32)[-_]?/, 'utf-$1');
  if (name !== 'utf-16' && name !== 'utf-32') return name;
  return detected?.startsWith(name) ? detected : `${name}be`;
}

export function checkIsContent(input: unknown): void {
  if (typeof input !== 'string' || !FILE_NAME.test(input)) return;
  const reason = `${quote(input)} is the name of a file, not its content. Pass the file's bytes, or read it by path with cinderml/node.`;
  throw new CinderError('INVALID_ARGUMENT', reason);
}

/** The encoding that is given or that the start of a file shows, if any, and the length of its byte-order mark. */
export function encodingOf(head: Uint8Array, given?: string): { name?: string; markLength: number } {
  const start = Array.from(head.subarray(0, 8), (byte) => byte.toString(16).padStart(2, '0')).join('');
  const [, format, remedy] = BINARY_FORMATS.find(([pattern]) => pattern.test(start)) ?? [];
  if (format) throw new CinderError('MALFORMED_INPUT', `The input is ${format}, not text. ${remedy}.`);
  const [mark = '', marked] = BYTE_ORDER_MARKS.find(([each]) => start.startsWith(each)) ?? [];
  const detected = marked ?? unmarkedUtf16(head);
  const name = given === undefined ? detected : resolveName(given, detected);
  return { name, markLength: name === marked ? mark.length / 2 : 0 };
}

/** A reader's input as UTF-8, which is a view of the input where that is UTF-8 already. A string ignores `encoding`. */
export function toUtf8(input: unknown, given?: string): Utf8Input {
  if (typeof input === 'string') {
    return { bytes: new TextEncoder().encode(input.replace(/^\ufeff/, '')), encoding: 'utf-8' };
  }
  const whole = inputBytes(input, 'content, as a string or a Uint8Array', BLOB_REMEDY);
  const { name, markLength } = encodingOf(whole, given);
  const bytes = whole.subarray(markLength);
  const invalidAt = name === undefined || name === 'utf-8' ? firstInvalidUtf8(bytes) : 0;
  if (invalidAt < 0) return { bytes, encoding: 'utf-8' };
  const encoding = name ?? legacyEncoding(bytes, invalidAt);
  return { bytes: transcode(bytes, encoding), encoding };
}
