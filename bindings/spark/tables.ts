// The Parquet folders of a saved model.
import { parquetMetadata, parquetScan, parquetSchema, type SchemaElement } from 'hyparquet';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { CinderError } from '../errors/cinder-error.js';
import { quote, quoteAll } from '../errors/wording.js';
import { holdsAt } from '../io/binary-file.js';
import { gunzip, unzstd } from '../io/codecs.js';
import { lz4Block, lz4Hadoop } from '../io/lz4.js';
import { SPARK_SCHEMA_KEY } from '../io/spark-schema.js';
import { type Columns, struct } from './column-types.js';
import { asDamaged, damaged, refusePointer } from './files/damage.js';
import type { Folder } from './files/folder.js';
import { checkAgainstHadoop } from './files/hadoop-checksums.js';
import { checkPages, checksumOf, WRITER } from './files/parquet-pages.js';

const MAGIC = 'PAR1';

/** hyparquet would make a map into an object, whose keys are text. */
function withoutMaps(element: SchemaElement): SchemaElement {
  return element.converted_type === 'MAP' ? { ...element, converted_type: undefined } : element;
}

async function readPart(bytes: Uint8Array, columns: Columns): Promise<Record<string, unknown>[]> {
  refusePointer(bytes);
  if (![0, bytes.length - MAGIC.length].every((at) => holdsAt(bytes, at, MAGIC)))
    throw damaged('It is cut off, or is not Parquet');
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file, { geoparquet: false });
  checkPages(bytes, metadata);
  const codec = metadata.row_groups[0]?.columns[0]?.meta_data?.codec;
  if (codec === 'BROTLI' || codec === 'LZO')
    throw new CinderError(
      'UNSUPPORTED',
      `It is compressed with ${codec}. Save the model with snappy, gzip, zstd or lz4.`,
    );
  const names = parquetSchema(metadata).children.map(({ element }) => element.name);
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const scan = await parquetScan({
    file,
    metadata: { ...metadata, schema: metadata.schema.map(withoutMaps) },
    compressors: { GZIP: gunzip, ZSTD: unzstd, LZ4: lz4Hadoop, LZ4_RAW: lz4Block },
    parsers: { stringFromBytes: (text) => text && decoder.decode(text) },
    useOffsetIndex: false,
  });
  const stored = new Map<string, unknown[]>();
  for (const column of names.filter((name) => Object.hasOwn(columns, name))) {
    const runs = [];
    for (const range of scan.ranges) runs.push(await scan.readColumn({ column, ...range }));
    stored.set(
      column,
      runs.flatMap((run) => Array.from<unknown>(run)),
    );
    if (stored.get(column)!.length !== Number(metadata.num_rows)) throw damaged('It lacks some of its rows');
  }
  if (stored.size === 0) throw damaged(`It has the columns ${quoteAll(names)}, which are another stage's`);
  return Array.from({ length: Number(metadata.num_rows) }, (_, row) => {
    const cells = Object.entries(columns).map(([name, type]) => {
      const value = type.read(stored.get(name)?.[row]);
      if (value !== undefined) return [name, value];
      throw damaged(`The column ${quote(name)} is ${stored.has(name) ? `not ${type.expected}` : 'missing'}`);
    });
    return Object.fromEntries(cells);
  });
}

/** The rows of all the parts in a folder, and the name of the file or folder to blame for them. */
export async function readRows(
  folder: Folder,
  columns: Columns,
): Promise<{ rows: Record<string, unknown>[]; path: string }> {
  const parts = await folder.parts();
  const rows = [];
  for (const part of parts) {
    const content = await part.bytes();
    if (holdsAt(content, 0, MAGIC)) await checkAgainstHadoop(folder, part, content);
    rows.push(await readPart(content, columns).catch((error) => Promise.reject(asDamaged(error, part.path))));
  }
  return { rows: rows.flat(), path: parts.length === 1 ? parts[0].path : folder.path.slice(0, -1) };
}

export function writeRows(columns: Columns, rows: readonly Record<string, unknown>[]): Uint8Array {
  const type = struct(columns);
  const stored = rows.map((row) => type.write(row) as Record<string, unknown>);
  const writer = new ByteWriter();
  const kvMetadata = [{ key: SPARK_SCHEMA_KEY, value: JSON.stringify(type.json) }];
  const schema = type.elements('spark_schema', 'REQUIRED');
  const file = new ParquetWriter({ writer, schema, kvMetadata, statistics: false, createdBy: WRITER });
  const columnData = Object.keys(columns)
    .filter((name) => !columns[name].isRetired)
    // The writer's dictionaries take -0 for 0.
    .map((name) => ({ name, data: stored.map((row) => row[name]), encoding: 'PLAIN' as const }));
  file.write({ columnData });
  kvMetadata.push(checksumOf(new Uint8Array(writer.getBuffer())));
  file.finish();
  return new Uint8Array(writer.getBuffer());
}
