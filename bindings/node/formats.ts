// Which format a file has, and the reader of each.
import zlib from 'node:zlib';
import { CinderError, quoteAll } from '../base/errors.js';
import { anyRecord, check, isRecord, oneOf } from '../base/validation.js';
import type { DataFrame } from '../frame/data-frame.js';
import type { Decompress, Decompressors, ReadBinaryOptions } from '../io/columnar/binary-file.js';
import { readCsv } from '../io/csv/read-csv.js';
import { readJsonLines } from '../io/json/read-json-lines.js';
import { readLibsvm } from '../io/libsvm/read-libsvm.js';
import { readText } from '../io/text/read-text.js';

export const FORMATS = ['csv', 'json', 'libsvm', 'text', 'parquet', 'arrow'] as const;
/** A file format. `json` is JSON Lines. */
export type Format = (typeof FORMATS)[number];
/** The options of one format, which its own reader or writer checks. */
export type FormatOptions = Record<string, unknown>;

const EXTENSIONS: Record<Format, RegExp> = {
  csv: /\.(csv|tsv|tab|data)$/,
  json: /\.(jsonl|ndjson|json)$/,
  libsvm: /\.(libsvm|svm|svmlight)$/,
  text: /\.(txt|text|log)$/,
  parquet: /\.(parquet|parq|pq)$/,
  arrow: /\.(arrows?|feather|ipc)$/,
};
const SIGNATURES: readonly (readonly [Format, RegExp])[] = [
  ['parquet', /^PAR1/],
  ['arrow', /^(ARROW1|\xff{4})/],
  ['json', /^(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"/],
  ['libsvm', /^(\xef\xbb\xbf)?(#.*\r?\n)*[+-]?[\d.]+([ \t]+\d+:[\d.eE+-]+)+[ \t]*([\r\n#]|\d*:?$)/],
];
export const SIGNATURE_BYTES = 4096;

/** Splits `format` from the options that are the format's own. */
export function splitOptions(given: unknown): { format?: Format; options: FormatOptions } {
  const { format, ...options } = check('The options', given ?? {}, anyRecord);
  return { format: format === undefined ? undefined : check('format', format, oneOf(...FORMATS)), options };
}

/** The name in lower case, less any `.gz`. */
export function plainName(path: string): string {
  return path.toLowerCase().replace(/\.gz$/, '');
}

export function formatByName(path: string): Format | undefined {
  return FORMATS.find((format) => EXTENSIONS[format].test(plainName(path)));
}

export function unknownFormat(): CinderError {
  const reason = `Its name does not show its format. Pass format, as one of ${quoteAll(FORMATS)}.`;
  return new CinderError('INVALID_ARGUMENT', reason);
}

/** By the name, or else by how the content starts. LIBSVM is often saved as `.txt`, so that name proves nothing. */
export function formatOf(path: string, bytes: Uint8Array, otherwise?: Format): Format {
  const named = formatByName(path);
  if (named && named !== 'text') return named;
  const start = Buffer.from(bytes.subarray(0, SIGNATURE_BYTES)).toString('latin1');
  const [detected = otherwise] = SIGNATURES.find(([, pattern]) => pattern.test(start)) ?? [];
  if (named) return detected === 'libsvm' ? detected : named;
  if (!detected) throw unknownFormat();
  return detected;
}

/** Loaded on demand, so that a program that reads only text does not start up the libraries for the others. */
export const loadBinaryFormats = (): Promise<typeof import('../io/binary-formats.js')> =>
  import('../io/binary-formats.js');

export const loadSparkIo = (): Promise<typeof import('../io/spark-model/for-paths.js')> =>
  import('../io/spark-model/for-paths.js');

/** The runtime's own codecs are faster, and add brotli. Node has had zstd since 22.15. */
export function withRuntimeCodecs(options: FormatOptions): ReadBinaryOptions {
  const { zstdDecompressSync } = zlib as { zstdDecompressSync?: typeof zlib.gunzipSync };
  const bounded =
    (decompress: typeof zlib.gunzipSync): Decompress =>
    (bytes, length) =>
      decompress(bytes, { maxOutputLength: length || 1 });
  const codecs: Decompressors = {
    GZIP: bounded(zlib.gunzipSync),
    BROTLI: bounded(zlib.brotliDecompressSync),
  };
  if (zstdDecompressSync) codecs.ZSTD = bounded(zstdDecompressSync);
  const { decompressors = {} } = options;
  return {
    ...options,
    decompressors: isRecord(decompressors) ? { ...codecs, ...decompressors } : (decompressors as never),
  };
}

export const READERS: Record<
  Format,
  (bytes: Uint8Array, options: FormatOptions) => DataFrame | Promise<DataFrame>
> = {
  csv: readCsv,
  json: readJsonLines,
  libsvm: readLibsvm,
  text: readText,
  parquet: async (bytes, options) =>
    (await loadBinaryFormats()).readParquet(bytes, withRuntimeCodecs(options)),
  arrow: async (bytes, options) => (await loadBinaryFormats()).readArrow(bytes, withRuntimeCodecs(options)),
};
