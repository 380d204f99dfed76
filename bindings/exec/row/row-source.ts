import { within } from '../../base/cinder-error.js';
import { isList } from '../../base/validation.js';
import type { Source } from '../../plan/planner.js';
import {
  type Cell,
  type DataType,
  hasCell,
  isArrayType,
  isNumeric,
  type Row,
} from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { inferType } from '../../types/infer-type.js';
import { conversionTo, wrongCell } from '../../types/js-values.js';
import { toVector, type Vector } from '../../types/vector.js';

/** A row's value as a cell of the planned type, or `undefined` if the value calls for another plan. */
export type CellReader = (value: unknown) => Cell | undefined;

const isMissing = (value: unknown): value is null | undefined => value === null || value === undefined;

/** The type of the one-row table that would hold this value. */
function typeOf(value: unknown, usual: DataType, remembered: DataType | undefined): DataType {
  if (isMissing(value)) return remembered ?? usual;
  if (remembered === undefined) {
    const takesLists = usual === 'vector' || (isArrayType(usual) && isList(value) && value.length === 0);
    return takesLists && isList(value) ? usual : inferType(value)!;
  }
  if (conversionTo(remembered)(value) !== undefined) return remembered;
  // A training file with only whole ages must not make 2.5 an error later.
  if (isNumeric(remembered) && (typeof value === 'number' || typeof value === 'bigint'))
    return inferType(value)!;
  throw wrongCell(value, remembered);
}

/** Plans on one row, and notes all that the plan came to depend on, so that later rows can reuse it. */
export class RowSource implements Source {
  readonly readers = new Map<string, CellReader>();
  /** The names whose type holds for every value that is plainly of it: a number, a whole one, or a string. */
  readonly settled = new Set<string>();
  /** Whether each name that was asked about is in the row. */
  readonly presence = new Map<string, boolean>();
  /** The row's keys, if the plan depends on all of them. */
  listed: string[] | undefined;

  constructor(private readonly row: Row) {}

  get names(): string[] {
    return (this.listed ??= Object.keys(this.row));
  }

  has(name: string): boolean {
    const present = hasCell(this.row, name);
    this.presence.set(name, present);
    return present;
  }

  field(name: string, usual: DataType, remembered: Field | undefined): Field {
    const given: unknown = this.row[name];
    const type = within({ column: name }, () => typeOf(given, usual, remembered?.type));
    const convert = conversionTo(type);
    const read: CellReader = (value) => (isMissing(value) ? null : convert(value));
    if (remembered ? remembered.type === type : !isMissing(given)) this.settled.add(name);
    // A schema does not give a vector's size.
    if (type === remembered?.type && !(type === 'vector' && remembered.isDeclared)) {
      this.readers.set(name, read);
      return remembered;
    }
    this.readers.set(name, (value) =>
      typeOf(value, usual, remembered?.type) === type ? read(value) : undefined,
    );
    if (type !== 'vector' || isMissing(given)) return { name, type, attribute: remembered?.attribute };

    // Where slots are found by position, the plan depends on the vector's size as well.
    const firstSize = within({ column: name }, () => toVector(given).size);
    const readVector = this.readers.get(name)!;
    this.readers.set(name, (value) => {
      const vector = readVector(value);
      return vector && (vector as Vector).size === firstSize ? vector : undefined;
    });
    return { name, type, firstSize };
  }
}
