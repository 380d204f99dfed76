import { CinderError, within } from '../../base/errors.js';
import { formatDouble } from '../../base/format-number.js';
import { checkOptions, text } from '../../base/validation.js';
import type { Column } from '../../columns/column.js';
import { asNumbers } from '../../columns/number-column.js';
import type { Table } from '../../columns/table.js';
import type { VectorColumn } from '../../columns/vector-column.js';
import { rowStart } from '../../columns/vector-rows.js';
import { type DataFrame, tableOf } from '../../frame/data-frame.js';
import { isNumeric } from '../../types/data-type.js';
import { joinChunks, lineChunks } from '../text/text-chunks.js';

export interface WriteLibsvmOptions {
  /** The numeric or boolean column that starts each line: `label` unless given. */
  labelCol?: string;
  /** The vector column: `features` unless given. */
  featuresCol?: string;
}

const RULES = { labelCol: text, featuresCol: text };

function fullColumn(table: Table, name: string, fits: (column: Column) => boolean, remedy: string): Column {
  const column = table.column(name);
  if (!fits(column)) throw new CinderError('WRONG_TYPE', `It is ${column.type}. ${remedy}`, { column: name });
  if (column.validity) {
    const reason = 'LIBSVM has no way to write a null. Drop or fill such rows first.';
    throw new CinderError('NULL_VALUE', reason, { column: name, row: column.firstNull() });
  }
  return column;
}

/** `file` is shared by the batches of one file. */
export function libsvmChunks(
  table: Table,
  options?: WriteLibsvmOptions,
  file = { hasLastSlot: false, hasMore: false },
): Iterable<string> {
  const { labelCol = 'label', featuresCol = 'features' } = checkOptions(options, RULES);
  const isLabel = ({ type }: Column): boolean => isNumeric(type) || type === 'boolean';
  const labels = asNumbers(
    fullColumn(table, labelCol, isLabel, 'A label must be a number: StringIndexer makes one.'),
  );
  const isVectors = ({ type }: Column): boolean => type === 'vector';
  const advice = 'Features must be vectors: VectorAssembler makes them.';
  const vectors = fullColumn(table, featuresCol, isVectors, advice);
  const { matrix } = vectors as VectorColumn;
  const { size, indices, values } = matrix;
  return lineChunks(table.rowCount, (row) => {
    const start = rowStart(matrix, row);
    const end = rowStart(matrix, row + 1);
    let line = formatDouble(labels.values[row]);
    for (let entry = start; entry < end; entry++) {
      if (values[entry] === 0) continue;
      const index = (indices ? indices[entry] : entry - start) + 1;
      line += ` ${index}:${formatDouble(values[entry])}`;
      file.hasLastSlot ||= index === size;
    }
    // A reader takes the size from the largest index, so an unused last slot is written once.
    const isLast = row === table.rowCount - 1 && !file.hasMore;
    return isLast && size > 0 && !file.hasLastSlot ? `${line} ${size}:0.0` : line;
  });
}

/** A line such as `1.0 3:0.5 7:2.0` for each row. Indices count from 1, and zeros are left out. */
export function writeLibsvm(frame: DataFrame, options?: WriteLibsvmOptions): string {
  return within({ source: 'writeLibsvm' }, () => joinChunks(libsvmChunks(tableOf(frame), options)));
}
