// The end of a Parquet file, which describes the rest.
import { type FileMetaData, parquetMetadata, type SchemaElement } from 'hyparquet';
import { holdsAt, viewOf } from '../../base/bytes.js';
import { CinderError } from '../../base/errors.js';
import { cutOff, ensure } from '../columnar/decode-error.js';
import { checkColumns, checkNesting } from '../table-limits.js';
import { checkStruct, cursorIn } from './cursor.js';

const MAGIC = 'PAR1';
/** The footer's length, and the magic. */
const TAIL_BYTES = 8;

/** Bytes that are fetched a range at a time. A range lies within them. */
export interface ByteRanges {
  readonly byteLength: number;
  slice(start: number, end: number): Promise<Uint8Array>;
}

export function rangesOf(bytes: Uint8Array): ByteRanges {
  return { byteLength: bytes.length, slice: async (start, end) => bytes.subarray(start, end) };
}

function checkMagic(head: Uint8Array, tail: Uint8Array): void {
  const end = tail.length - MAGIC.length;
  if (holdsAt(tail, end, 'PARE'))
    throw new CinderError('UNSUPPORTED', 'The file is encrypted. Save a plain copy.');
  if (!holdsAt(head, 0, MAGIC)) {
    const reason = `The input is not a Parquet file, which starts with "${MAGIC}".`;
    throw new CinderError('MALFORMED_INPUT', reason);
  }
  if (end === 0 || !holdsAt(tail, end, MAGIC)) throw cutOff('Parquet');
}

/** The schema is a tree in depth-first order, each element with its number of children. */
function countLeaves([root, ...elements]: readonly SchemaElement[]): number {
  const childrenLeft = [root.num_children ?? 0];
  let leaves = 0;
  for (const { name, type, num_children: children } of elements) {
    while (childrenLeft.at(-1) === 0) childrenLeft.pop();
    ensure(
      childrenLeft.length > 0 && typeof name === 'string' && (children || type),
      'its schema is not a tree',
    );
    childrenLeft[childrenLeft.length - 1]--;
    if (children) checkNesting(childrenLeft.push(children) - 1);
    else leaves++;
  }
  ensure(!childrenLeft.some((left) => left !== 0), 'its schema is not a tree');
  return leaves;
}

const isCount = (value: unknown): boolean => typeof value === 'bigint' && value >= 0;

function checkRowGroups(
  { row_groups: groups, num_rows: rowCount }: FileMetaData,
  leaves: number,
  byteLength: number,
): void {
  let [rows, bytes] = [0n, 0n];
  for (const { columns, num_rows: groupRows } of groups) {
    ensure(
      isCount(groupRows) && (groupRows === 0n || columns.length === leaves),
      'a row group lacks some columns',
    );
    rows += groupRows;
    for (const { meta_data: chunk } of columns) {
      ensure(
        chunk && isCount(chunk.num_values) && isCount(chunk.total_compressed_size),
        'a column has a false size',
      );
      bytes += chunk.total_compressed_size;
    }
  }
  ensure(rows === rowCount, 'it lacks some of its rows');
  ensure(bytes <= byteLength, 'its columns are longer than it is');
}

/** The metadata, whose schema is a tree within the limits and whose counts agree with each other. */
export async function readFooter(file: ByteRanges): Promise<FileMetaData> {
  const { byteLength } = file;
  const head = await file.slice(0, Math.min(MAGIC.length, byteLength));
  const tail = await file.slice(Math.max(0, byteLength - TAIL_BYTES), byteLength);
  checkMagic(head, tail);
  const start = byteLength - TAIL_BYTES - viewOf(tail).getUint32(0, true);
  ensure(start >= MAGIC.length, 'its footer is longer than it is');
  const footer = await file.slice(start, byteLength);
  checkStruct(cursorIn(footer));
  const metadata = parquetMetadata(footer as never, { geoparquet: false });
  const leaves = countLeaves(metadata.schema);
  checkColumns(leaves);
  checkRowGroups(metadata, leaves, byteLength);
  return metadata;
}
