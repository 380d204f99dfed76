// The Parquet folders of a saved model.
import { parquetMetadata, parquetRead, parquetSchema, type SchemaElement } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { CinderError, locate } from '../errors/cinder-error.js';
import { check } from '../errors/rules.js';
import { asDamage } from '../io/binary-file.js';
import { gunzip, unzstd } from '../io/codecs.js';
import { lz4Block, lz4Hadoop } from '../io/lz4.js';
import { SPARK_SCHEMA_KEY } from '../io/spark-schema.js';
import { type Columns, type RowOf, struct } from './column-types.js';
import type { Folder } from './files/folder.js';

/** hyparquet would make a map into an object, whose keys are text. */
function withoutMaps(element: SchemaElement): SchemaElement {
  return element.converted_type === 'MAP' ? { ...element, converted_type: undefined } : element;
}

async function readPart(bytes: Uint8Array, columns: Columns): Promise<Record<string, unknown>[]> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file, { geoparquet: false });
  const names = parquetSchema(metadata).children.map(({ element }) => element.name);
  let rows: unknown[][] = [];
  await parquetRead({
    file,
    metadata: { ...metadata, schema: metadata.schema.map(withoutMaps) },
    compressors: { GZIP: gunzip, ZSTD: unzstd, LZ4: lz4Hadoop, LZ4_RAW: lz4Block },
    onComplete: (all) => (rows = all),
  });
  const wanted = Object.entries(columns).map(([name, type]) => ({ name, type, at: names.indexOf(name) }));
  return rows.map((row) =>
    Object.fromEntries(
      wanted.map(({ name, type, at }) => [name, check(name, row[at], type, 'INVALID_MODEL')]),
    ),
  );
}

export async function readRows<C extends Columns>(folder: Folder, columns: C): Promise<RowOf<C>[]> {
  const parts = [];
  for (const part of folder.parts()) {
    const bytes = await part.bytes();
    try {
      parts.push(await readPart(bytes, columns));
    } catch (error) {
      throw locate(
        error instanceof CinderError ? error : asDamage('Parquet', error).at({}, 'INVALID_MODEL'),
        {
          source: part.path,
        },
      );
    }
  }
  return parts.flat() as RowOf<C>[];
}

export function writeRows(columns: Columns, rows: readonly Record<string, unknown>[]): Uint8Array {
  const type = struct(columns);
  const stored = rows.map((row) => type.write(row) as Record<string, unknown>);
  const buffer = parquetWriteBuffer({
    schema: type.elements('spark_schema', 'REQUIRED'),
    columnData: Object.keys(columns)
      .filter((name) => !columns[name].isRetired)
      // The writer's dictionaries take -0 for 0.
      .map((name) => ({ name, data: stored.map((row) => row[name]), encoding: 'PLAIN' })),
    kvMetadata: [{ key: SPARK_SCHEMA_KEY, value: JSON.stringify(type.json) }],
    statistics: false,
  });
  return new Uint8Array(buffer);
}
