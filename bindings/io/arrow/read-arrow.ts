import {
  type Codec,
  CompressionType,
  getCompressionCodec,
  setCompressionCodec,
  type Table as ArrowTable,
  tableFromIPC,
} from '@uwdata/flechette';
import { CinderError, locate } from '../../errors/cinder-error.js';
import { checkOptions } from '../../errors/rules.js';
import type { NamedColumn } from '../../formats/structs.js';
import { DataFrame } from '../../frame/data-frame.js';
import { Table } from '../../frame/table.js';
import {
  asDamage,
  binaryInput,
  type Decompress,
  holdsAt,
  positionsOf,
  READ_RULES,
  type ReadBinaryOptions,
} from '../binary-file.js';
import { unzstd } from '../codecs.js';
import { lz4Frame } from '../lz4.js';
import { columnsOf } from '../shape.js';
import { SPARK_SCHEMA_KEY, withAttributes } from '../spark-schema.js';
import { isWhole } from './check-batch.js';
import { withDictionariesFirst } from './message-order.js';
import { shapeOf } from './shapes.js';

const FILE_MAGIC = 'ARROW1';
const STREAM_MAGIC = '\xff\xff\xff\xff';
const ALIGNMENT = 8;

function checkEnds(bytes: Uint8Array): void {
  if (holdsAt(bytes, 0, 'FEA1')) {
    throw new CinderError(
      'UNSUPPORTED',
      'The file is Feather version 1, which is not Arrow. Save it as version 2.',
    );
  }
  const isFile = holdsAt(bytes, 0, FILE_MAGIC);
  if (!isFile && !holdsAt(bytes, 0, STREAM_MAGIC)) {
    throw new CinderError('MALFORMED_INPUT', 'The input is neither an Arrow file nor an Arrow stream.');
  }
  const end = bytes.length - FILE_MAGIC.length;
  if (isFile ? end === 0 || !holdsAt(bytes, end, FILE_MAGIC) : bytes.length % ALIGNMENT !== 0) {
    throw new CinderError(
      'MALFORMED_INPUT',
      'The Arrow file is cut off before its end. Copy or save it again.',
    );
  }
}

/** flechette views numbers in place, so they must lie on their boundaries. */
function aligned(bytes: Uint8Array): Uint8Array {
  return bytes.byteOffset % ALIGNMENT === 0 ? bytes : new Uint8Array(bytes);
}

/** flechette's codecs are global, so these are in place only for the call. */
function decode(bytes: Uint8Array, zstd: Decompress = unzstd): ArrowTable {
  const ids = [CompressionType.LZ4_FRAME, CompressionType.ZSTD];
  const before = ids.map(getCompressionCodec);
  [lz4Frame, zstd].forEach((decompress, i) => {
    const codec = { decode: (input: Uint8Array, length: number) => aligned(decompress(input, length)) };
    setCompressionCodec(ids[i], codec as Codec);
  });
  try {
    const messages = holdsAt(bytes, 0, FILE_MAGIC) ? withDictionariesFirst(aligned(bytes)) : aligned(bytes);
    return tableFromIPC(messages, { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true });
  } finally {
    ids.forEach((id, i) => setCompressionCodec(id, before[i] as Codec));
  }
}

function readField(arrow: ArrowTable, position: number): NamedColumn[] {
  const { name, type } = arrow.schema.fields[position];
  try {
    const shape = shapeOf(type);
    const { data, length } = arrow.getChildAt(position);
    if (length !== arrow.numRows || !data.every(isWhole)) throw new Error('it lacks some of its rows');
    return columnsOf(
      name,
      shape,
      data.map((batch) => batch.slice(0, batch.length) as ArrayLike<unknown>),
    );
  } catch (error) {
    throw locate(asDamage('Arrow', error), { column: name });
  }
}

/** Reads Arrow's IPC format, as a file (which Feather is too) or as a stream. */
export function readArrow(input: Uint8Array | ArrayBuffer, options?: ReadBinaryOptions): DataFrame {
  try {
    const { columns: wanted, decompressors } = checkOptions(options, READ_RULES);
    const bytes = binaryInput(input);
    checkEnds(bytes);
    const arrow = decode(bytes, decompressors?.ZSTD);
    const names = arrow.schema.fields.map(({ name }) => name);
    const columns = positionsOf(names, wanted).flatMap((position) => readField(arrow, position));
    return new DataFrame(
      withAttributes(Table.of(columns, arrow.numRows), arrow.schema.metadata?.get(SPARK_SCHEMA_KEY)),
    );
  } catch (error) {
    throw locate(asDamage('Arrow', error), { source: 'readArrow' });
  }
}
