// The Parquet folders of a saved model.
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { holdsAt } from '../../base/bytes.js';
import { CinderError, quote, quoteAll } from '../../base/errors.js';
import { type Columns, struct } from '../columnar/column-types.js';
import { SPARK_SCHEMA_KEY } from '../columnar/spark-schema.js';
import { FieldValues } from '../parquet/field-values.js';
import { rangesOf, readFooter } from '../parquet/footer.js';
import { checkAgainstHadoop, checkPages, checksumOf, WRITER } from './files/checksums.js';
import { asDamaged, damaged, refusePointer } from './files/damage.js';
import type { Folder } from './files/folder.js';
import type { ModelBudget } from './files/model-budget.js';
import type { Values } from './layout.js';

const MAGIC = 'PAR1';
/** What a row takes on the heap beside its values. */
const ROW_BYTES = 256;

/** The values of each of `columns` that the file has. */
async function storedColumns(
  bytes: Uint8Array,
  columns: Columns,
  budget: ModelBudget,
): Promise<Map<string, unknown[]>> {
  refusePointer(bytes);
  if (![0, bytes.length - MAGIC.length].every((at) => holdsAt(bytes, at, MAGIC)))
    throw damaged('It is cut off, or is not Parquet');
  const metadata = await readFooter(rangesOf(bytes));
  const codec = metadata.row_groups[0]?.columns[0]?.meta_data?.codec;
  if (codec === 'BROTLI' || codec === 'LZO') {
    const reason = `It is compressed with ${codec}. Save the model with snappy, gzip, zstd or lz4.`;
    throw new CinderError('UNSUPPORTED', reason);
  }
  checkPages(bytes, metadata, budget);
  budget.credit(bytes);
  budget.spend(Number(metadata.num_rows) * ROW_BYTES);
  const file = new FieldValues(rangesOf(bytes), metadata);
  const names = file.fields.map(({ element }) => element.name);
  const stored = new Map<string, unknown[]>();
  for (const [field, name] of names.entries()) {
    if (!Object.hasOwn(columns, name)) continue;
    const runs = await file.read(field, metadata.row_groups, budget);
    const values = runs.flatMap((run) => Array.from<unknown>(run));
    stored.set(name, values);
  }
  if (stored.size > 0) return stored;
  throw damaged(`It has the columns ${quoteAll(names)}, which are another stage's`);
}

async function readPart(bytes: Uint8Array, columns: Columns, budget: ModelBudget): Promise<Values[]> {
  const stored = await storedColumns(bytes, columns, budget);
  const [{ length }] = stored.values();
  const types = Object.entries(columns);
  return Array.from({ length }, (_, row) => {
    const cells = types.map(([name, type]) => {
      const value = type.read(stored.get(name)?.[row], budget);
      if (value !== undefined) return [name, value];
      throw damaged(`The column ${quote(name)} is ${stored.has(name) ? `not ${type.expected}` : 'missing'}`);
    });
    return Object.fromEntries(cells);
  });
}

/** The rows of all the parts in a folder, and the name of the file or folder to blame for them. */
export async function readRows(folder: Folder, columns: Columns): Promise<{ rows: Values[]; path: string }> {
  const parts = await folder.parts();
  const rows = [];
  for (const part of parts) {
    const content = await part.bytes();
    if (holdsAt(content, 0, MAGIC)) await checkAgainstHadoop(folder, part.path, content);
    const fail = (error: unknown): Promise<never> => Promise.reject(asDamaged(error, part.path));
    rows.push(await readPart(content, columns, folder.budget).catch(fail));
  }
  return { rows: rows.flat(), path: parts.length === 1 ? parts[0].path : folder.path.slice(0, -1) };
}

export function writeRows(columns: Columns, rows: readonly Values[]): Uint8Array {
  const type = struct(columns);
  const stored = rows.map((row) => type.write(row) as Values);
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
