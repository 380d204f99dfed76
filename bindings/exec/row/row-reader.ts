import { locate } from '../../base/cinder-error.js';
import { type Cell, type DataType, hasCell, type Row } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { wrongCell } from '../../types/js-values.js';
import type { CellReader, RowSource } from './row-source.js';

/** What to do with the value of a key. The middle three take a value as it is, if it is plainly of their type. */
const [SKIP, DOUBLE, INT, STRING, CONVERT] = [0, 1, 2, 3, 4];
const PLAIN_TYPES: readonly (DataType | undefined)[] = [undefined, 'double', 'int', 'string'];

export function sameNames(these: readonly unknown[], those: readonly string[]): boolean {
  if (these.length !== those.length) return false;
  for (let i = 0; i < these.length; i++) if (these[i] !== those[i]) return false;
  return true;
}

const isPlain = (row: Row): boolean => Object.getPrototypeOf(row) === Object.prototype;

/** Takes a plan's inputs out of rows, into the first places of an array. */
export class RowReader {
  /** The sample's keys, if it is a plain object. Most rows have the same, in the same order. */
  readonly keys: readonly string[] | undefined;
  private readonly actions: number[];
  private readonly places: number[];
  private readonly readers: CellReader[];
  private readonly presence: [string, boolean][];
  private readonly listed: string[] | undefined;
  /** Whether something that its keys do not show, such as a class's getter, could make a row unlike the sample. */
  private readonly needsPlain: boolean;

  constructor(
    private readonly inputs: readonly Field[],
    source: RowSource,
    sample: Row,
    copiesRow: boolean,
  ) {
    this.readers = inputs.map(({ name }) => source.readers.get(name)!);
    this.presence = [...source.presence];
    this.listed = source.listed;
    const keys = Object.keys(sample);
    const placeOf = new Map(inputs.map(({ name }, place) => [name, place]));
    this.places = keys.map((key) => placeOf.get(key) ?? -1);
    this.keys =
      isPlain(sample) && this.places.filter((place) => place >= 0).length === inputs.length
        ? keys
        : undefined;
    this.actions = this.places.map((place, i) => {
      if (place < 0) return SKIP;
      const action = PLAIN_TYPES.indexOf(inputs[place].type);
      return action > 0 && source.settled.has(keys[i]) ? action : CONVERT;
    });
    this.needsPlain = copiesRow || !!this.listed || this.presence.some(([, present]) => !present);
  }

  /**
   * Reads a row that has just `keys`, or gives false. Engines step through an object's keys several times faster
   * than they look up names that the code does not spell out.
   */
  readUsual(row: Row, cells: Cell[]): boolean {
    const { keys, actions, places } = this;
    if (!keys || (this.needsPlain && !isPlain(row))) return false;
    let count = 0;
    for (const key in row) {
      if (count === keys.length || key !== keys[count]) return false;
      const action = actions[count];
      const place = places[count++];
      if (action === SKIP) continue;
      const value: unknown = row[key];
      const isAsItIs =
        typeof value === 'number'
          ? action === DOUBLE || (action === INT && Object.is(value | 0, value))
          : action === STRING && typeof value === 'string';
      const cell = isAsItIs ? (value as Cell) : this.convert(value, place, false);
      if (cell === undefined) return false;
      cells[place] = cell;
    }
    return count === keys.length;
  }

  /** Reads any row, or gives false if the plan is not for such a row. `strict` makes that an error. */
  read(row: Row, cells: Cell[], strict: boolean): boolean {
    for (const [name, present] of this.presence) if (hasCell(row, name) !== present) return false;
    if (this.listed && !sameNames(this.listed, Object.keys(row))) return false;
    for (let place = 0; place < this.inputs.length; place++) {
      const cell = this.convert(row[this.inputs[place].name], place, strict);
      if (cell === undefined) return false;
      cells[place] = cell;
    }
    return true;
  }

  private convert(value: unknown, place: number, strict: boolean): Cell | undefined {
    try {
      const cell = this.readers[place](value);
      if (cell === undefined && strict) throw wrongCell(value, this.inputs[place].type);
      return cell;
    } catch (error) {
      throw locate(error, { column: this.inputs[place].name });
    }
  }
}
