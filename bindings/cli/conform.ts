// A model takes inferred numbers by the types of its training. The command also has the file's text and can tell its
// reader those types, so it goes further: text becomes numbers and dates, and the types that a file states give way too.
import { mapRows, within } from '../base/errors.js';
import { isRecord } from '../base/validation.js';
import { buildColumn } from '../columns/build-column.js';
import { castColumn, observedType, widenColumn } from '../columns/cast.js';
import type { Column } from '../columns/column.js';
import { asNumbers } from '../columns/number-column.js';
import { Table } from '../columns/table.js';
import { fromRow } from '../exec/stream/batch-reader.js';
import { typeChanged } from '../exec/stream/stream-schema.js';
import { loadFields } from '../ml/stage/saved-fields.js';
import type { Stage } from '../ml/stage/stage.js';
import type { Transformer } from '../ml/stage/transformer.js';
import type { FormatOptions } from '../node/formats.js';
import { Spellings } from '../plan/source.js';
import { cellCast } from '../types/cast.js';
import { widensTo } from '../types/coercion.js';
import { type DataType, isDatetime, isIntegral, isNumeric, isScalar, NULL_TYPE } from '../types/data-type.js';
import type { Field } from '../types/field.js';
import { conversionTo } from '../types/js-values.js';
import type { Input } from './input.js';
import { stagesOf } from './models.js';

/** The columns that a model read in training. One that Spark saved has no record of them. */
export const trainingFields = (model: Stage): Field[] => loadFields(model.state().inputs ?? []);

/** As in a single row, ISO text may lack seconds. Other text is left to Spark's cast. */
function parseDatetimes(texts: Column, type: DataType): Column {
  const [fromIso, cast] = [conversionTo(type), cellCast('string', type)];
  const cells = mapRows(texts.toArray(), (text) => fromIso(text) ?? cast(text));
  return buildColumn(type, cells);
}

function asType(column: Column, type: DataType): Column {
  if (observedType(column) === NULL_TYPE) return buildColumn(type, new Array(column.length).fill(null));
  if (!isScalar(type) || !isScalar(column.type)) return column;
  if (column.type === 'timestamp' && type === 'date') return column;
  if (column.type === 'string' && isDatetime(type)) return parseDatetimes(column, type);
  if (!isIntegral(type)) return widenColumn(column, type);
  // As in a single row, a number that a whole type cannot hold is taken as it is.
  const numbers = isNumeric(column.type) ? column : castColumn(column, 'double');
  const limit = type === 'int' ? 2 ** 31 : 2 ** 63;
  const fits = (value: number, row: number): boolean =>
    numbers.isNull(row) || (Number.isInteger(value) && Math.abs(value) < limit);
  return asNumbers(numbers).values.every(fits) ? castColumn(numbers, type) : numbers;
}

/** The batch with the types of training, as far as its cells fit them. The model takes the rest row by row. */
function conformed(batch: Table, trained: ReadonlyMap<string, Field>): Table {
  const [fields, columns] = [[...batch.fields], [...batch.columns]];
  batch.fields.forEach((field, i) => {
    const { type, logicalType } = trained.get(field.name) ?? field;
    if (type === field.type || (logicalType && field.logicalType)) return;
    // Some row of the file has a fraction, so the column stays double in every batch.
    if (field.isInferred && field.type === 'double' && isIntegral(type)) return;
    columns[i] = within({ column: field.name }, () => asType(columns[i], type));
    if (columns[i].type !== field.type || isNumeric(type))
      fields[i] = { name: field.name, type: columns[i].type, isInferred: true };
  });
  return new Table(fields, columns, batch.rowCount);
}

/** Casting would come too late for these: `1.50` read as a number is no longer that label, and `NA` alone is text. */
function csvTypes(first: Table, fields: readonly Field[]): Record<string, DataType> {
  const told = fields.filter(
    ({ name, type }) =>
      first.has(name) && isScalar(type) && [type, first.column(name).type].includes('string'),
  );
  return Object.fromEntries(told.map(({ name, type }) => [name, isNumeric(type) ? 'double' : type]));
}

/** A model from Spark's folder finds its columns in any case, so their types must too. */
async function fieldsIn(input: Input, model: Transformer): Promise<Field[]> {
  const fields = trainingFields(model);
  const mayDiffer = input.format !== 'libsvm' && stagesOf(model).some((stage) => stage.resolvesNames);
  if (!mayDiffer || fields.length === 0) return fields;
  const first = await input.first();
  const spellings = new Spellings(first.names);
  return fields.map((field) => {
    const found = spellings.of(field.name);
    return found.length === 1 && !first.has(field.name) ? { ...field, name: found[0] } : field;
  });
}

async function impliedOptions(input: Input, fields: readonly Field[]): Promise<FormatOptions> {
  // Without this, the size would be the largest index that this file happens to use.
  if (input.format === 'libsvm')
    return { numFeatures: fields.find(({ name }) => name === 'features')?.firstSize };
  if (input.format !== 'csv' || fields.length === 0 || input.options.schema) return {};
  return { types: csvTypes(await input.first(), fields) };
}

/**
 * The input's batches, with the types that the model was fitted on. Where it can, the command starts over at any other
 * change of type, so that it writes what the whole table would give.
 */
export async function* readAsInTraining(input: Input, model: Transformer): AsyncGenerator<Table> {
  const fields = await fieldsIn(input, model);
  const [given, implied] = [input.options, await impliedOptions(input, fields)];
  input.options = { ...implied, ...given };
  if (implied.types && isRecord(given.types)) input.options.types = { ...implied.types, ...given.types };
  const trained = new Map(fields.map((field) => [field.name, field]));
  let first: readonly Field[] | undefined;
  let firstRow = 0;
  for await (const batch of input.read('Transforming')) {
    first ??= batch.fields;
    for (const [i, field] of batch.fields.entries()) {
      const isForeseen =
        field.type === first[i].type || widensTo(field.type, trained.get(field.name)?.type ?? NULL_TYPE);
      if (!isForeseen) input.startOver(typeChanged(first[i].type, field, firstRow));
    }
    yield within({ source: input.name }, () => fromRow(firstRow, () => conformed(batch, trained)));
    firstRow += batch.rowCount;
  }
}
