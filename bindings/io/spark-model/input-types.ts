// The types that the input columns had in Spark, which its own files do not hold.
import { CinderError, quote } from '../../base/errors.js';
import { loadFields, saveFields } from '../../ml/stage/saved-fields.js';
import { Spellings } from '../../plan/source.js';
import { typeNamed, unquoted } from '../../types/ddl.js';
import type { Field } from '../../types/field.js';
import { columnsInPrinted, isLackingType } from '../../types/printed-schema.js';
import { declaredField } from '../../types/schema.js';
import type { Folder } from './files/folder.js';
import type { Values } from './layout.js';
import type { Metadata } from './metadata.js';

/** `cinderml submit` leaves Spark's `df.dtypes` in this file, beside the model's metadata. */
const SCHEMA_FILE = 'input-schema.json';
/** In the metadata of a stage that we wrote, this key has its input schema. */
export const INPUTS_KEY = 'cindermlInputs';
/** What a stage's copy of a field takes on the heap. */
const FIELD_BYTES = 128;

const fieldOf = (name: string, type: unknown): Field => ({
  ...declaredField(name, typeof type === 'string' ? typeNamed(type) : type),
  isDeclared: true,
});

/** A column of a type that we lack is left out, even if a later release of Spark has brought it. */
function parseFile(text: string): Field[] {
  try {
    const columns = columnsInPrinted(text);
    if (columns.length === 0 && !text.startsWith('['))
      throw new CinderError('INVALID_MODEL', "It must hold Spark's df.dtypes, or another form of a schema.");
    return columns.flatMap(([name, type]) => {
      try {
        return fieldOf(name, type);
      } catch (error) {
        if (typeof type === 'string') return [];
        throw error;
      }
    });
  } catch (error) {
    throw error instanceof CinderError ? error.at({}, 'INVALID_MODEL') : error;
  }
}

export class InputTypes {
  readonly #declared: ReadonlyMap<string, Field>;
  readonly #spellings: Spellings;

  /** `lacking` has the declared columns whose types we lack, with Spark's names for those. */
  constructor(
    declared: readonly Field[] = [],
    private readonly lacking: ReadonlyMap<string, string> = new Map(),
  ) {
    this.#declared = new Map(declared.map((field) => [field.name, field]));
    this.#spellings = new Spellings([...this.#declared.keys(), ...lacking.keys()]);
  }

  /** From the user's `schema`, or else from the model's folder. */
  static async of(schema: unknown, model: Folder): Promise<InputTypes> {
    if (schema === undefined || schema === null) {
      const file = model.files.get(SCHEMA_FILE);
      return new InputTypes(file && (await model.json(file, parseFile)));
    }
    const [declared, lacking] = [[] as Field[], new Map<string, string>()];
    for (const [name, type] of columnsInPrinted(schema)) {
      if (isLackingType(type)) lacking.set(name, type);
      else declared.push(fieldOf(name, type));
    }
    return new InputTypes(declared, lacking);
  }

  /**
   * A stage's input schema in saved form: what we wrote beside it, with the declared types laid over that. It keeps
   * those of the columns that it names, so that it can be taken out of its pipeline.
   */
  inputsOf({ json }: Metadata, { inputCol, inputCols }: Values, folder: Folder): unknown {
    if (this.#declared.size === 0) return json[INPUTS_KEY];
    const written = loadFields(json[INPUTS_KEY] ?? []);
    const named =
      (inputCol ?? inputCols) === undefined
        ? [...this.#declared.keys()]
        : [inputCol ?? [], inputCols ?? []].flat();
    const fields = new Map(written.map((field) => [field.name, this.#overridden(field)]));
    const known = new Spellings(fields.keys());
    for (const name of (named as string[]).flatMap((each) => this.#namesFor(each))) {
      const field = this.#declared.get(name);
      if (field && known.of(name).length === 0) fields.set(name, field);
    }
    folder.budget.spend(fields.size * FIELD_BYTES);
    return saveFields([...fields.values()]);
  }

  /** Throws if one of these columns, which the model reads, has a type that we lack. */
  checkReadable(columns: Iterable<string>): void {
    for (const column of columns) {
      const [name] = this.#namesFor(column);
      if (!this.lacking.has(name)) continue;
      const reason = `The model reads it, but schema gives it the type ${quote(this.lacking.get(name))}, which no column here can have. Declare the type that you will pass it as.`;
      throw new CinderError('UNSUPPORTED', reason, { column });
    }
  }

  /** An exact match wins. */
  #namesFor(column: string): readonly string[] {
    const isListed = (name: string): boolean => this.#declared.has(name) || this.lacking.has(name);
    const exact = [column, unquoted(column)].find(isListed);
    return exact === undefined ? this.#spellings.of(unquoted(column)) : [exact];
  }

  /** A declared type may flow on to any stage, so a stage's labels can no longer be taken to be of its column's type. */
  #overridden(written: Field): Field {
    const declared = this.#declared.get(this.#namesFor(written.name)[0]) ?? written;
    const { type, logicalType } = declared;
    if (type !== written.type) return { ...declared, name: written.name };
    return type === 'vector' ? written : { ...written, logicalType, isDeclared: true };
  }
}
