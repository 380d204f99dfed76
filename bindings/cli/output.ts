// Where a command's table goes.
import { Writable } from 'node:stream';
import { CinderError } from '../base/errors.js';
import type { Table } from '../columns/table.js';
import { type Format, formatByName, type FormatOptions } from '../node/formats.js';
import { writeTableStream } from '../node/write-table-stream.js';
import type { CommandContext } from './context.js';
import { flattened } from './flatten.js';
import { frames } from './input.js';
import { UsageError } from './usage-error.js';

export const OUTPUT_FORMATS = ['csv', 'json', 'parquet', 'arrow', 'libsvm'] as const;

/** The default is CSV, also for an extension that has no writer, such as `.txt`. */
export function outputFormat(path: string, given?: Format): Format {
  const format = given ?? OUTPUT_FORMATS.find((each) => each === formatByName(path)) ?? 'csv';
  if (path === '-' && process.stdout.isTTY && (format === 'parquet' || format === 'arrow'))
    throw new UsageError(`A terminal cannot show ${format}. Add --out, or redirect the output.`);
  return format;
}

/** LIBSVM holds one number and one vector. */
function libsvmColumns({ fields }: Table): FormatOptions {
  const featuresCol = fields.findLast(({ type }) => type === 'vector')?.name;
  const labelCol = fields.find(({ name }) =>
    fields.length === 2 ? name !== featuresCol : name === 'label',
  )?.name;
  if (featuresCol !== undefined && labelCol !== undefined) return { labelCol, featuresCol };
  const reason = 'LIBSVM takes a label and a vector. Name them, as in --select price,features.';
  throw new CinderError('MISSING_COLUMN', reason);
}

/** The first of some items, and then all of them. */
export async function peek<T>(items: AsyncIterable<T>): Promise<[T, AsyncIterable<T>]> {
  const rest = items[Symbol.asyncIterator]();
  const { value: first } = await rest.next();
  async function* all(): AsyncGenerator<T> {
    yield first;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  return [first, all()];
}

export async function writeOutput(
  batches: AsyncIterable<Table>,
  path: string,
  format: Format,
  { signals, terminal }: CommandContext,
): Promise<void> {
  const [first, all] = await peek(batches);
  const options = { format, ...(format === 'libsvm' && libsvmColumns(first)) };
  const tables = frames(signals.interruptible(format === 'csv' ? flattened(all) : all));
  if (path !== '-') return signals.trap(() => writeTableStream(tables, path, options));
  const stdout = new Writable({
    decodeStrings: false,
    write: (piece, _, done) => void terminal.write(piece).then(() => done(), done),
  });
  await writeTableStream(tables, stdout, options).catch((error) => {
    throw error instanceof CinderError && error.place.source === 'writeTableStream'
      ? error.at({ source: 'standard output' })
      : error;
  });
}
