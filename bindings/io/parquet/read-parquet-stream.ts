import { asBytes } from '../../base/bytes.js';
import { CinderError, quote } from '../../base/errors.js';
import { castColumn } from '../../columns/cast.js';
import type { Table } from '../../columns/table.js';
import { DataFrame } from '../../frame/data-frame.js';
import type { DataType } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import type { ReadBinaryOptions } from '../columnar/binary-file.js';
import { asDecodeError } from '../columnar/decode-error.js';
import { type ByteRanges, rangesOf } from './footer.js';
import { openParquet } from './read-parquet.js';
import { mayOverflow } from './types.js';

type Bytes = Uint8Array | ArrayBuffer;

/** A file's bytes, a Blob or a File, or anything else that gives a range of bytes, such as a file on a server. */
export type ParquetSource =
  | Bytes
  | { readonly size: number; slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> } }
  | { readonly byteLength: number; slice(start: number, end: number): Bytes | Promise<Bytes> };

/** `onFailure` receives the source's own errors, which say nothing about the file. */
function rangesIn(source: ParquetSource, onFailure: (error: unknown) => void): ByteRanges {
  const whole = asBytes(source);
  if (whole) return rangesOf(whole);
  const given = Object(source);
  const byteLength: unknown = given.byteLength ?? given.size;
  if (typeof given.slice !== 'function' || !Number.isSafeInteger(byteLength) || (byteLength as number) < 0) {
    const reason =
      `The source must be bytes, a Blob or {byteLength, slice}, since Parquet is read from its end, but it is ${quote(source)}. ` +
      'To read by path, use readTableStream from cinderml/node.';
    throw new CinderError('INVALID_ARGUMENT', reason);
  }
  const fetchRange = async (start: number, end: number): Promise<unknown> => {
    try {
      const part = await given.slice(start, end);
      return typeof part?.arrayBuffer === 'function' ? await part.arrayBuffer() : part;
    } catch (error) {
      onFailure(error);
      throw error;
    }
  };
  return {
    byteLength: byteLength as number,
    async slice(start, end) {
      const part = await fetchRange(start, end);
      const bytes = asBytes(part);
      if (bytes?.length !== end - start) {
        const found = bytes ? `${bytes.length} bytes` : quote(part);
        const reason = `slice(${start}, ${end}) must give ${end - start} bytes, but it gave ${found}.`;
        throw new CinderError('INVALID_ARGUMENT', reason);
      }
      return bytes;
    },
  };
}

/** Only its values show whether a struct is a vector. */
function checkSameTypes(first: readonly Field[], { fields }: Table, row: number): void {
  const odd = first.find(({ name, type }, i) => fields[i]?.name !== name || fields[i].type !== type);
  if (!odd) return;
  const reason =
    'Its structs are vectors in some row groups and not in others. Leave it out with columns, or use readParquet.';
  throw new CinderError('WRONG_TYPE', reason, { column: odd.name, row });
}

/** The table that `readParquet` gives, a row group at a time. Only the wanted columns are fetched. */
export async function* readParquetStream(
  source: ParquetSource,
  options?: ReadBinaryOptions,
): AsyncGenerator<DataFrame, void> {
  const failures: unknown[] = [];
  try {
    const file = rangesIn(source, (error) => failures.push(error));
    const { groups, read } = await openParquet(file, options);
    if (groups.length === 0) yield new DataFrame(await read([]));
    // One value beyond 64 bits makes a column text in every row group, so such columns are read ahead.
    const texts = new Map<string, DataType>();
    for (const group of groups.length > 1 ? groups : []) {
      const { fields } = await read([group], mayOverflow);
      for (const { name, type } of fields) if (type.includes('string')) texts.set(name, type);
    }
    let first: readonly Field[] | undefined;
    let row = 0;
    for (const group of groups) {
      const stored = await read([group]);
      const present = [...texts].filter(([name]) => stored.has(name));
      const table = stored.withColumns(
        present.map(([name, type]) => [name, castColumn(stored.column(name), type)]),
      );
      checkSameTypes((first ??= table.fields), table, row);
      row += table.rowCount;
      yield new DataFrame(table);
    }
  } catch (error) {
    throw failures.length > 0
      ? failures[0]
      : asDecodeError('Parquet', error, { source: 'readParquetStream' });
  }
}
