// The types that the input columns had in Spark, which its own files do not hold.
import { check, listOf, text, where } from '../../base/validation.js';
import { dataType } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { checkSchema } from '../../types/schema.js';
import type { Folder } from './files/folder.js';
import type { Values } from './layout.js';

/** `cinderml submit` leaves Spark's `df.dtypes` in this file, beside the model's metadata. */
const SCHEMA_FILE = 'input-schema.json';
/** What a stage's copy of a field takes on the heap. */
const FIELD_BYTES = 128;

/** By column name. */
export type InputTypes = ReadonlyMap<string, Field>;

/** Columns of a type that we lack are left out. */
function parseTypes(json: string): Field[] {
  const pair = where(listOf(text), 'a name and a type', ({ length }) => length === 2);
  return check('The schema', JSON.parse(json), listOf(pair), 'INVALID_MODEL').flatMap(([name, sparkType]) => {
    const type = dataType.read(sparkType.replace(/\b(tiny|small)int\b/, 'int'));
    return type ? [{ name, type }] : [];
  });
}

/** From the user's `schema`, or else from the model's folder. */
export async function inputTypes(schema: unknown, model: Folder): Promise<InputTypes> {
  const file = model.files.get(SCHEMA_FILE);
  const fields =
    schema === undefined || schema === null
      ? file && (await model.json(file, parseTypes))
      : checkSchema(schema);
  return new Map(fields?.map((field) => [field.name, { ...field, isDeclared: true }]));
}

/** A stage keeps the types of the columns that it names, so that it can be taken out of its pipeline. */
export function inputsFor({ inputCol, inputCols }: Values, types: InputTypes, folder: Folder): Field[] {
  const named =
    inputCol === undefined && inputCols === undefined ? types.keys() : [inputCol, inputCols].flat();
  const fields = [...new Set(named)].flatMap((name) => types.get(name as string) ?? []);
  folder.budget.spend(fields.length * FIELD_BYTES);
  return fields;
}
