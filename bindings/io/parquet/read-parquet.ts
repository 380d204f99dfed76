import {
  type FileMetaData,
  parquetMetadata,
  type ParquetScan,
  parquetScan,
  parquetSchema,
  type SchemaTree,
} from 'hyparquet';
import { totalLength } from '../../data/storage.js';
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
import { shapeOf, storedElement } from './shapes.js';

const MAGIC = 'PAR1';

function checkEnds(bytes: Uint8Array): void {
  const end = bytes.length - MAGIC.length;
  if (holdsAt(bytes, end, 'PARE'))
    throw new CinderError('UNSUPPORTED', 'The file is encrypted. Save a plain copy.');
  if (!holdsAt(bytes, 0, MAGIC)) {
    throw new CinderError(
      'MALFORMED_INPUT',
      `The input is not a Parquet file, which starts with "${MAGIC}".`,
    );
  }
  if (end === 0 || !holdsAt(bytes, end, MAGIC)) {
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
  bytes: Uint8Array,
  metadata: FileMetaData,
  decompressors?: Decompressors,
): Promise<ParquetScan> {
  return parquetScan({
    file: { byteLength: bytes.length, slice: (start, end) => bytes.slice(start, end).buffer },
    metadata: { ...metadata, schema: metadata.schema.map(storedElement) },
    compressors: codecs(decompressors),
    parsers: { stringFromBytes: textOf, timestampFromNanoseconds: (nanos) => nanos },
    utf8: false,
    useOffsetIndex: false,
  });
}

async function readField(scan: ParquetScan, node: SchemaTree): Promise<NamedColumn[]> {
  const column = node.element.name;
  try {
    const shape = shapeOf(node);
    const runs = [];
    for (const range of scan.ranges) runs.push(await scan.readColumn({ column, ...range }));
    if (totalLength(runs) !== Number(scan.metadata.num_rows)) throw new Error('it lacks some of its rows');
    return columnsOf(column, shape, runs);
  } catch (error) {
    throw locate(asDamage('Parquet', error), { column });
  }
}

/** Reads a Parquet file. Spark's vectors come back as vectors, with their ML attributes. */
export async function readParquet(
  input: Uint8Array | ArrayBuffer,
  options?: ReadBinaryOptions,
): Promise<DataFrame> {
  try {
    const { columns: wanted, decompressors } = checkOptions(options, READ_RULES);
    const bytes = binaryInput(input);
    checkEnds(bytes);
    const metadata = parquetMetadata(bytes, { geoparquet: false });
    const fields = parquetSchema(metadata).children;
    const scan = await scanOf(bytes, metadata, decompressors);
    const columns: NamedColumn[][] = [];
    for (const position of positionsOf(
      fields.map(({ element }) => element.name),
      wanted,
    )) {
      columns.push(await readField(scan, fields[position]));
    }
    const sparkSchema = metadata.key_value_metadata?.find(({ key }) => key === SPARK_SCHEMA_KEY)?.value;
    return new DataFrame(withAttributes(Table.of(columns.flat(), Number(metadata.num_rows)), sparkSchema));
  } catch (error) {
    throw locate(asDamage('Parquet', error), { source: 'readParquet' });
  }
}
