import { CinderError } from '../base/errors.js';
import { check, text } from '../base/validation.js';
import { join } from '../columns/storage.js';
import type { Table } from '../columns/table.js';
import { headerMismatch } from '../io/csv/read-csv-stream.js';
import { detectCsv } from '../io/csv/read-csv.js';
import { toUtf8 } from '../io/text/encoding.js';
import { countLines, forEachLine, LINE_FEED } from '../io/text/lines.js';
import { readBytes, withFileContext } from './files.js';
import { type Format, type FormatOptions, READERS } from './formats.js';
import { type Part, partitionValuesOf, withPartitionColumns } from './partitions.js';

/** A part as UTF-8 that ends with a line end. */
interface TextPart extends Part {
  readonly bytes: Uint8Array;
}

async function loadText(part: Part, encoding: unknown): Promise<TextPart> {
  const named = encoding === undefined ? encoding : check('encoding', encoding, text);
  const { bytes } = toUtf8(await readBytes(part.path), named);
  const isEnded = bytes.length === 0 || bytes[bytes.length - 1] === LINE_FEED;
  return { ...part, bytes: isEnded ? bytes : join([bytes, Uint8Array.of(LINE_FEED)]) };
}

/** A text's last header line, and what follows it. */
function splitHeader(bytes: Uint8Array, headerLines: number): { header: Uint8Array; body: Uint8Array } {
  let [header, body] = [bytes.subarray(0, 0), bytes.subarray(0, 0)];
  forEachLine(bytes, (start, end, line) => {
    if (line === headerLines) header = bytes.subarray(start, end);
    if (line === headerLines + 1) body = bytes.subarray(start);
  });
  return { header, body };
}

/** The parts with only the first of their headers, which must all be the same. */
function withOneHeader(parts: readonly TextPart[], headerLines: number): Uint8Array[] {
  let first: Uint8Array | undefined;
  return parts.map(({ path, bytes }) => {
    if (headerLines === 0 || bytes.length === 0) return bytes;
    const { header, body } = splitHeader(bytes, headerLines);
    if (!first) {
      first = header;
      return bytes;
    }
    if (Buffer.compare(header, first) === 0) return body;
    throw headerMismatch(headerLines).at({ source: path });
  });
}

/** Makes an error in the joined text name the part, and the line in it. */
function inPart(
  error: unknown,
  parts: readonly TextPart[],
  bodies: readonly Uint8Array[],
  folder: string,
): unknown {
  if (!(error instanceof CinderError)) return error;
  let { line = Infinity } = error.place;
  for (const [i, { path, bytes }] of parts.entries()) {
    const lines = countLines(bodies[i]);
    if (line <= lines) return error.at({ source: path, line: line + countLines(bytes) - lines });
    line -= lines;
  }
  return error.at({ source: folder });
}

/** For formats whose types are inferred: the parts are read as one text, so that they get one set of types. */
export async function readAsOne(
  folder: string,
  files: readonly Part[],
  format: Format,
  given: FormatOptions,
): Promise<Table> {
  const { encoding, charset, ...rest } = given;
  const parts: TextPart[] = [];
  for (const file of files)
    parts.push(await withFileContext(file.path, () => loadText(file, encoding ?? charset)));
  const largest = parts.reduce((most, part) => (part.bytes.length > most.bytes.length ? part : most));
  const layout =
    format === 'csv' ? await withFileContext(largest.path, () => detectCsv(largest.bytes, rest)) : undefined;
  const options = layout ? { ...rest, header: layout.header, skipRows: layout.skipRows } : rest;
  const bodies = withOneHeader(parts, layout?.header ? (layout.skipRows ?? 0) + 1 : 0);
  const read = async (bytes: Uint8Array, settings: object): Promise<Table> =>
    (await READERS[format](bytes, { ...settings })).table;
  const table = await read(join(bodies), options).catch((error) =>
    Promise.reject(inPart(error, parts, bodies, folder)),
  );
  if (parts.every(({ keys }) => keys.length === 0)) return table;
  // Another part may spell null in a way that the largest does not.
  const partOptions = layout ? { ...layout, nullValue: rest.nullValue } : options;
  const counts = [];
  for (const { path, bytes } of parts) {
    counts.push(bytes.length && (await withFileContext(path, () => read(bytes, partOptions))).rowCount);
  }
  return withPartitionColumns(table, partitionValuesOf(parts), counts);
}
