// Decodes the pages of a column chunk.
import type { ColumnMetaData, DecodedArray, SchemaTree } from 'hyparquet';
import { assembleLists } from 'hyparquet/src/assemble.js';
import { parquetHeader } from 'hyparquet/src/column.js';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import type { Decompressors } from '../columnar/binary-file.js';
import { type Budget, checkExpansion, STORED_BYTES, VALUE_BYTES } from '../columnar/budget.js';
import { ensure } from '../columnar/decode-error.js';
import { textOf } from '../columnar/scalars.js';
import { checkStruct, type Cursor, cursorIn, nextBytes } from './cursor.js';
import { lengthPrefixed, readDictionaryEncoded, readPhysical, readRleHybrid } from './encodings.js';

type PageHeader = ReturnType<typeof parquetHeader>;

export const PARSERS = {
  ...DEFAULT_PARSERS,
  stringFromBytes: textOf,
  timestampFromNanoseconds: (nanos: bigint): bigint => nanos,
};

/** Moves past a page, and gives its header and its bytes as they are stored. */
export function nextPage(cursor: Cursor): [PageHeader, Uint8Array] {
  checkStruct(cursor);
  const header = parquetHeader(cursor);
  return [header, nextBytes(cursor, header.compressed_page_size)];
}

/** Where in the file a column chunk's pages lie. */
export function byteRangeOf(chunk: ColumnMetaData): [start: number, end: number] {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  return [start, start + Number(chunk.total_compressed_size)];
}

/**
 * A repetition or definition level for each value, or none if it can only be 0. They are in `bytes` for a V2 page,
 * and come next in a V1 page.
 */
function readLevels(page: Cursor, count: number, maxLevel: number, bytes?: Uint8Array): Uint32Array {
  if (maxLevel === 0) return new Uint32Array(0);
  return readRleHybrid(
    bytes ? cursorIn(bytes) : lengthPrefixed(page),
    count,
    32 - Math.clz32(maxLevel),
    maxLevel,
  );
}

/**
 * The values of each row, in parts. Those below a list or a struct are wrapped in arrays, for `assembleNested`.
 * `path` leads from the schema's root to the column.
 */
export function readColumnChunk(
  bytes: Uint8Array,
  { codec, num_values: valueCount }: ColumnMetaData,
  path: SchemaTree[],
  codecs: Decompressors,
  budget: Budget,
): DecodedArray[] {
  const { element } = path.at(-1)!;
  const [maxRepetitionLevel, maxDefinitionLevel] = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)];
  const isFlat = maxDefinitionLevel === 0 || (path.length === 2 && maxRepetitionLevel === 0);
  const decoder = { element, schemaPath: path, parsers: PARSERS, utf8: false } as Parameters<
    typeof convert
  >[1];
  const decoded: DecodedArray[] = isFlat ? [] : [[]];
  let dictionary: DecodedArray = [];

  const decompress = (stored: Uint8Array, size: number, count: number): Cursor => {
    checkExpansion(size);
    budget.spend(Math.max(0, size - count * STORED_BYTES));
    return cursorIn(size === 0 ? new Uint8Array(0) : decompressPage(stored, size, codec, codecs));
  };

  const cursor = cursorIn(bytes);
  for (let left = Number(valueCount); left > 0;) {
    const [header, stored] = nextPage(cursor);
    const { uncompressed_page_size: size, data_page_header_v2: v2 } = header;
    if (header.type === 'DICTIONARY_PAGE') {
      const count = header.dictionary_page_header!.num_values;
      const page = decompress(stored, size, 0);
      ensure(count >= 0 && count <= page.view.byteLength * 8, 'a dictionary lacks some of its values');
      budget.checkTemporary(count * VALUE_BYTES);
      dictionary = convert(readPhysical(page, 'PLAIN', count, element, budget), decoder);
      continue;
    }
    const { num_values: count, encoding } = (v2 ?? header.data_page_header)!;
    ensure(Number.isInteger(count) && count >= 0 && count <= left, 'a page has more values than its column');
    if (count === 0) continue;
    left -= count;
    // A V2 data page has its levels before the compressed part, and a V1 page within it.
    let page = v2 ? cursorIn(stored) : decompress(stored, size, count);
    const repetitionBytes = v2 && nextBytes(page, v2.repetition_levels_byte_length);
    const definitionBytes = v2 && nextBytes(page, v2.definition_levels_byte_length);
    if (v2) {
      const rest = stored.subarray(page.offset);
      page = v2.is_compressed ? decompress(rest, size - page.offset, count) : cursorIn(rest);
    }
    const repetitions = readLevels(page, count, maxRepetitionLevel, repetitionBytes);
    const definitions = readLevels(page, count, maxDefinitionLevel, definitionBytes);
    let present = count;
    for (let i = 0; i < definitions.length; i++) if (definitions[i] < maxDefinitionLevel) present--;
    let values: DecodedArray = [];
    if (present > 0) {
      values = encoding.endsWith('_DICTIONARY')
        ? readDictionaryEncoded(page, present, dictionary)
        : convert(readPhysical(page, encoding, present, element, budget), decoder);
    }
    const assemble = (rows: unknown[]): DecodedArray =>
      assembleLists(rows, definitions as never, repetitions as never, values, path);
    // A list may go on in the next page.
    if (!isFlat) assemble(decoded[0] as unknown[]);
    else decoded.push(present === count ? values : assemble([]));
  }
  return decoded;
}
