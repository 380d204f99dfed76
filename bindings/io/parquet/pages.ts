// Decodes one column of one row group, which is a series of pages.
import type { ColumnMetaData, DecodedArray, SchemaTree } from 'hyparquet';
import { assembleLists } from 'hyparquet/src/assemble.js';
import { parquetHeader } from 'hyparquet/src/column.js';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import type { Decompressors } from '../columnar/binary-file.js';
import { type Budget, checkExpansion, STORED_BYTES, VALUE_BYTES } from '../columnar/budget.js';
import { ensure } from '../columnar/damage.js';
import { textOf } from '../columnar/scalars.js';
import { checkStruct, type Cursor, cursorIn, nextBytes } from './cursor.js';
import { readIndexed, readRuns, readStored, sizedRuns } from './encodings.js';

type PageHeader = ReturnType<typeof parquetHeader>;

export interface Chunk {
  readonly bytes: Uint8Array;
  readonly description: ColumnMetaData;
  /** From the schema's root to the column. */
  readonly path: SchemaTree[];
}

export const PARSERS = {
  ...DEFAULT_PARSERS,
  stringFromBytes: textOf,
  timestampFromNanoseconds: (nanos: bigint): bigint => nanos,
};

/** A level for each value, or none if it can only be 0. */
function readLevels(runs: () => Cursor, count: number, largest: number): Uint32Array {
  return largest === 0 ? new Uint32Array(0) : readRuns(runs(), count, 32 - Math.clz32(largest), largest);
}

/** The values of each row, in runs. Those below a list or a struct are in arrays, for `assembleNested`. */
export function readChunk(
  { bytes, description, path }: Chunk,
  codecs: Decompressors,
  budget: Budget,
): DecodedArray[] {
  const { element } = path.at(-1)!;
  const { codec } = description;
  const [deepestRepeat, defined] = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)];
  const isFlat = defined === 0 || (path.length === 2 && deepestRepeat === 0);
  const decoder = { element, schemaPath: path, parsers: PARSERS, utf8: false } as Parameters<
    typeof convert
  >[1];
  const runs: DecodedArray[] = isFlat ? [] : [[]];
  let dictionary: DecodedArray = [];

  const expand = (stored: Uint8Array, size: number, count: number): Cursor => {
    checkExpansion(size);
    budget.spend(Math.max(0, size - count * STORED_BYTES));
    return cursorIn(size === 0 ? new Uint8Array(0) : decompressPage(stored, size, codec, codecs));
  };

  /** Newer pages have their levels before what is compressed, and older ones within it. */
  const partsOf = (
    header: PageHeader,
    stored: Uint8Array,
    count: number,
  ): [() => Cursor, () => Cursor, Cursor] => {
    const { uncompressed_page_size: size, data_page_header_v2: newer } = header;
    if (!newer) {
      const page = expand(stored, size, count);
      return [() => sizedRuns(page), () => sizedRuns(page), page];
    }
    const page = cursorIn(stored);
    const repeats = nextBytes(page, newer.repetition_levels_byte_length);
    const definitions = nextBytes(page, newer.definition_levels_byte_length);
    const rest = stored.subarray(page.offset);
    const values = newer.is_compressed ? expand(rest, size - page.offset, count) : cursorIn(rest);
    return [() => cursorIn(repeats), () => cursorIn(definitions), values];
  };

  const cursor = cursorIn(bytes);
  for (let left = Number(description.num_values); left > 0;) {
    checkStruct(cursor);
    const header = parquetHeader(cursor);
    const stored = nextBytes(cursor, header.compressed_page_size);
    if (header.type === 'DICTIONARY_PAGE') {
      const count = header.dictionary_page_header!.num_values;
      const page = expand(stored, header.uncompressed_page_size, 0);
      ensure(count >= 0 && count <= page.view.byteLength * 8, 'a dictionary lacks some of its values');
      budget.borrow(count * VALUE_BYTES);
      dictionary = convert(readStored(page, 'PLAIN', count, element, budget), decoder);
      continue;
    }
    const { num_values: count, encoding } = (header.data_page_header_v2 ?? header.data_page_header)!;
    ensure(Number.isInteger(count) && count >= 0 && count <= left, 'a page has more values than its column');
    if (count === 0) continue;
    left -= count;
    const [repeatRuns, definitionRuns, page] = partsOf(header, stored, count);
    const repeats = readLevels(repeatRuns, count, deepestRepeat);
    const definitions = readLevels(definitionRuns, count, defined);
    let present = count;
    for (let i = 0; i < definitions.length; i++) if (definitions[i] < defined) present--;
    let values: DecodedArray = [];
    if (present > 0) {
      values = encoding.endsWith('_DICTIONARY')
        ? readIndexed(page, present, dictionary)
        : convert(readStored(page, encoding, present, element, budget), decoder);
    }
    const assemble = (rows: unknown[]): DecodedArray =>
      assembleLists(rows, definitions as never, repeats as never, values, path);
    // A list may go on in the next page.
    if (!isFlat) assemble(runs[0] as unknown[]);
    else runs.push(present === count ? values : assemble([]));
  }
  return runs;
}
