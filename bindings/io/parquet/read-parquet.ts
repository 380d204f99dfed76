import {
  type FileMetaData,
  parquetMetadataAsync,
  type ParquetScan,
  parquetScan,
  parquetSchema,
  type SchemaTree,
} from 'hyparquet';
import { totalLength } from '../../data/storage.js';
import type { DataType } from '../../data/types.js';
import { CinderError, locate } from '../../errors/cinder-error.js';
import { checkOptions } from '../../errors/rules.js';
import type { NamedColumn } from '../../formats/structs.js';
import { DataFrame } from '../../frame/data-frame.js';
import { Table } from '../../frame/table.js';
import {
  asDamage,
  binaryInput,
  type Decompressors,
  holdsAt,
  missingCodec,
  positionsOf,
  READ_RULES,
  type ReadBinaryOptions,
} from '../binary-file.js';
import { gunzip, unzstd } from '../codecs.js';
import { lz4Block, lz4Hadoop } from '../lz4.js';
import { textOf } from '../scalars.js';
import { columnsOf } from '../shape.js';
import { SPARK_SCHEMA_KEY, withAttributes } from '../spark-schema.js';
import { mayOverflow, shapeOf, storedElement } from './shapes.js';

const MAGIC = 'PAR1';
const FOOTER_GUESS = 2 ** 14;

/** Bytes that are fetched a range at a time. */
export interface ByteRanges {
  readonly byteLength: number;
  slice(start: number, end: number): Promise<ArrayBuffer>;
}

type RowRange = ParquetScan['ranges'][number];

export interface ParquetFile {
  readonly rowCount: number;
  readonly groups: readonly RowRange[];
  /** The wanted columns of some row groups, which must have `rowCount` rows. */
  read(groups: readonly RowRange[], rowCount: number): Promise<Table>;
  /** The types of the wanted columns that are text for the sake of some long number. This reads all that could be. */
  overflowing(): Promise<Map<string, DataType>>;
}

function checkEnds(head: Uint8Array, tail: Uint8Array): void {
  const end = tail.length - MAGIC.length;
  if (holdsAt(tail, end, 'PARE'))
    throw new CinderError('UNSUPPORTED', 'The file is encrypted. Save a plain copy.');
  if (!holdsAt(head, 0, MAGIC)) {
    throw new CinderError(
      'MALFORMED_INPUT',
      `The input is not a Parquet file, which starts with "${MAGIC}".`,
    );
  }
  if (end === 0 || !holdsAt(tail, end, MAGIC)) {
    throw new CinderError(
      'MALFORMED_INPUT',
      'The Parquet file is cut off before its end. Copy or save it again.',
    );
  }
}

/** A codec that is missing fails only if a column that is read has it. */
function codecs(given: Decompressors | undefined): Decompressors {
  const refusals = ['BROTLI', 'LZO'].map((codec) => [
    codec,
    () => {
      throw missingCodec(codec);
    },
  ]);
  return {
    ...Object.fromEntries(refusals),
    GZIP: gunzip,
    ZSTD: unzstd,
    LZ4: lz4Hadoop,
    LZ4_RAW: lz4Block,
    ...given,
  };
}

function scanOf(
  file: ByteRanges,
  metadata: FileMetaData,
  decompressors?: Decompressors,
): Promise<ParquetScan> {
  return parquetScan({
    file: { byteLength: file.byteLength, slice: (start, end = file.byteLength) => file.slice(start, end) },
    metadata: { ...metadata, schema: metadata.schema.map(storedElement) },
    compressors: codecs(decompressors),
    parsers: { stringFromBytes: textOf, timestampFromNanoseconds: (nanos) => nanos },
    utf8: false,
    useOffsetIndex: false,
  });
}

async function readField(
  scan: ParquetScan,
  node: SchemaTree,
  groups: readonly RowRange[],
  rowCount: number,
): Promise<NamedColumn[]> {
  const column = node.element.name;
  try {
    const shape = shapeOf(node);
    const runs = [];
    for (const range of groups) runs.push(await scan.readColumn({ column, ...range }));
    if (totalLength(runs) !== rowCount) throw new Error('it lacks some of its rows');
    return columnsOf(column, shape, runs);
  } catch (error) {
    throw locate(asDamage('Parquet', error), { column });
  }
}

export function rangesOf(bytes: Uint8Array): ByteRanges {
  return { byteLength: bytes.length, slice: async (start, end) => bytes.slice(start, end).buffer };
}

/** Reads only the footer. */
export async function openParquet(file: ByteRanges, options: unknown): Promise<ParquetFile> {
  const { columns: wanted, decompressors } = checkOptions(options, READ_RULES);
  const { byteLength } = file;
  const bytesAt = async (start: number, end: number): Promise<Uint8Array> =>
    new Uint8Array(await file.slice(Math.max(0, start), Math.min(end, byteLength)));
  checkEnds(await bytesAt(0, MAGIC.length), await bytesAt(byteLength - 2 * MAGIC.length, byteLength));
  const metadata = await parquetMetadataAsync(file, { geoparquet: false, initialFetchSize: FOOTER_GUESS });
  const fields = parquetSchema(metadata).children;
  const scan = await scanOf(file, metadata, decompressors);
  const positions = positionsOf(
    fields.map(({ element }) => element.name),
    wanted,
  );
  const sparkSchema = metadata.key_value_metadata?.find(({ key }) => key === SPARK_SCHEMA_KEY)?.value;
  return {
    rowCount: Number(metadata.num_rows),
    groups: scan.ranges,
    async overflowing() {
      const types = new Map<string, DataType>();
      for (const field of positions.map((position) => fields[position]).filter(mayOverflow)) {
        for (const group of scan.ranges) {
          const columns = await readField(scan, field, [group], group.rowEnd - group.rowStart);
          for (const [name, { type }] of columns) if (type.includes('string')) types.set(name, type);
        }
      }
      return types;
    },
    async read(groups, rowCount) {
      const columns: NamedColumn[][] = [];
      for (const position of positions)
        columns.push(await readField(scan, fields[position], groups, rowCount));
      return withAttributes(Table.of(columns.flat(), rowCount), sparkSchema);
    },
  };
}

/** Reads a Parquet file. Spark's vectors come back as vectors, with their ML attributes. */
export async function readParquet(
  input: Uint8Array | ArrayBuffer,
  options?: ReadBinaryOptions,
): Promise<DataFrame> {
  try {
    const { read, groups, rowCount } = await openParquet(rangesOf(binaryInput(input)), options);
    return new DataFrame(await read(groups, rowCount));
  } catch (error) {
    throw locate(asDamage('Parquet', error), { source: 'readParquet' });
  }
}
