import { type DataFrame, type Transformer, type Vector, writeCsv, writeJsonLines } from 'cinderml';
import { writeArrow, writeParquet } from 'cinderml/io';
import { writeSparkModel, zipSparkModel } from 'cinderml/spark';

/** Formats go by their extensions. */
export type ModelFormat = 'json' | 'zip';
export type TableFormat = 'csv' | 'jsonl' | 'parquet' | 'arrow';

const MOST_SLOTS = 1000;
const MOST_SLOT_CELLS = 50e6;

const blobOf = (content: string | Uint8Array): Blob => new Blob([content as BlobPart]);

/** The size of a column's vectors, if they have one size and are short enough to get a column for each slot. */
function slotCount(table: DataFrame, name: string): number {
  const column = table.column<Vector>(name);
  let size = 0;
  for (let row = 0; row < column.length; row++) {
    const found = column.get(row)?.size ?? size;
    if (found > MOST_SLOTS || found * column.length > MOST_SLOT_CELLS || (size && found !== size)) return 0;
    size = found;
  }
  return size;
}

const keepBigInts = (_: string, value: unknown): unknown =>
  typeof value === 'bigint' ? String(value) : value;

/** CSV has no nested cells. A vector becomes a column for each slot or, if it is long, JSON as an array does. */
function flatten(table: DataFrame): DataFrame {
  const taken = new Set(table.columns);
  const free = (name: string): string => (taken.has(name) ? free(`${name}_`) : name);
  let flat = table;
  const order = table.dtypes.flatMap(([name, type]) => {
    if (type !== 'vector' && !type.startsWith('array')) return [name];
    const size = type === 'vector' ? slotCount(table, name) : 0;
    if (size === 0) {
      flat = flat.withColumn(name, (row) => row[name] && JSON.stringify(row[name], keepBigInts), 'string');
      return [name];
    }
    const { values } = table.column(name).toMatrix();
    return Array.from({ length: size }, (_, slot) => {
      const slotName = free(`${name}[${slot}]`);
      flat = flat.withColumn(slotName, (_, row) => values[row * size + slot], 'double');
      return slotName;
    });
  });
  return flat.select(order);
}

export function tableFile(table: DataFrame, format: TableFormat): Blob {
  if (format === 'csv') return blobOf(writeCsv(flatten(table)));
  return blobOf({ jsonl: writeJsonLines, parquet: writeParquet, arrow: writeArrow }[format](table));
}

export async function modelFile(model: Transformer, format: ModelFormat): Promise<Blob> {
  return blobOf(format === 'json' ? JSON.stringify(model) : zipSparkModel(await writeSparkModel(model)));
}
