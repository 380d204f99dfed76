import type { Table as ArrowTable } from '@uwdata/flechette';
import { checkOptions } from '../../base/validation.js';
import { DataFrame } from '../../frame/data-frame.js';
import { binaryInput, READ_RULES, type ReadBinaryOptions, wantedPositions } from '../columnar/binary-file.js';
import { Budget } from '../columnar/budget.js';
import { asDecodeError, ensure } from '../columnar/decode-error.js';
import { columnsOf, type FileColumn } from '../columnar/nested-type.js';
import { attributesIn, SPARK_SCHEMA_KEY } from '../columnar/spark-schema.js';
import { decode } from './decode.js';
import { BatchPreparer } from './prepare-batch.js';
import { nestedTypeOf } from './types.js';

function readField(arrow: ArrowTable, position: number, name: string, budget: Budget): FileColumn[] {
  try {
    const nestedType = nestedTypeOf(arrow.schema.fields[position].type);
    const { data, length } = arrow.getChildAt(position);
    ensure(length === arrow.numRows, 'it lacks some of its rows');
    const preparer = new BatchPreparer(budget);
    for (const batch of data) preparer.prepare(batch);
    const chunks = data.map((batch) => batch.slice(0, batch.length) as ArrayLike<unknown>);
    return columnsOf(name, nestedType, chunks);
  } catch (error) {
    throw asDecodeError('Arrow', error, { column: name });
  }
}

/** Reads Arrow's IPC format, as a file (which Feather is too) or as a stream. */
export function readArrow(input: Uint8Array | ArrayBuffer, options?: ReadBinaryOptions): DataFrame {
  try {
    const { columns: wanted, decompressors } = checkOptions(options, READ_RULES);
    const bytes = binaryInput(input);
    const budget = new Budget(bytes.length);
    const arrow = decode(bytes, budget, decompressors?.ZSTD);
    const names = arrow.schema.fields.map(({ name }) => name ?? '');
    const columns = wantedPositions(names, wanted).flatMap((i) => readField(arrow, i, names[i], budget));
    const withAttributes = attributesIn(arrow.schema.metadata?.get(SPARK_SCHEMA_KEY));
    return new DataFrame(withAttributes(columns, arrow.numRows));
  } catch (error) {
    throw asDecodeError('Arrow', error, { source: 'readArrow' });
  }
}
