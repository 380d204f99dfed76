import { locate } from '../../base/errors.js';
import type { Cell, Row, SqlType } from '../../types/data-type.js';
import type { CellReader } from './row-source.js';

/** What to do with the value of a key. The middle three take a value as it is, if it is plainly of their type. */
const SKIP = 0;
const DOUBLE = 1;
const INT = 2;
const STRING = 3;
const CONVERT = 4;
const PLAIN_TYPES: readonly (SqlType | undefined)[] = [undefined, 'double', 'int', 'string'];

/** One row on its way through a program. */
export interface RowState {
  /** The inputs, and then each step's output. */
  readonly registers: Cell[];
  /** For each input, which of its readers took the value. It is left out while that is the first for all. */
  variants: number[] | undefined;
}

/** It is several times quicker to read this than to ask for the prototype. */
const isPlain = (row: Row): boolean => row.constructor === Object;

/** Takes a plan's inputs out of rows, into the first registers. An input has a reader for each type that it has had. */
export class RowReader {
  /** The sample's keys, if it is a plain object. Most rows have the same, in the same order. */
  readonly keys: readonly string[] | undefined;
  private readonly readers: CellReader[][];
  private readonly actions: number[];
  private readonly registers: number[];

  constructor(
    private readonly names: readonly string[],
    readers: readonly CellReader[],
    sample: Row,
  ) {
    this.readers = readers.map((reader) => [reader]);
    const keys = Object.keys(sample);
    const registerOf = new Map(names.map((name, register) => [name, register]));
    this.registers = keys.map((key) => registerOf.get(key) ?? -1);
    const hasAll = this.registers.filter((register) => register >= 0).length === names.length;
    this.keys = isPlain(sample) && hasAll ? keys : undefined;
    this.actions = this.registers.map((register) => {
      if (register < 0) return SKIP;
      const action = PLAIN_TYPES.indexOf(readers[register].type);
      return action > 0 && readers[register].takesAll ? action : CONVERT;
    });
  }

  /** Adds a reader for an input unless it has the like, and gives its number among that input's. */
  variantOf(input: number, reader: CellReader): number {
    const known = this.readers[input];
    const found = known.findIndex(({ type, size }) => type === reader.type && size === reader.size);
    return found < 0 ? known.push(reader) - 1 : found;
  }

  /**
   * Reads a row that has just `keys`, or gives false. Engines step through an object's keys several times faster
   * than they look up names that the code does not spell out.
   */
  readByPosition(row: Row, state: RowState): boolean {
    const { keys, actions, registers } = this;
    if (!keys || !isPlain(row)) return false;
    let count = 0;
    for (const key in row) {
      if (count === keys.length || key !== keys[count]) return false;
      const action = actions[count];
      const register = registers[count++];
      if (action === SKIP) continue;
      const value: unknown = row[key];
      const isAsItIs =
        typeof value === 'number'
          ? action === DOUBLE || (action === INT && Object.is(value | 0, value))
          : action === STRING && typeof value === 'string';
      if (isAsItIs) state.registers[register] = value as Cell;
      else if (!this.#convert(value, register, state)) return false;
    }
    return count === keys.length;
  }

  /** Reads any row, or gives false if a value is of a type that is new. */
  readByName(row: Row, state: RowState): boolean {
    return this.names.every((name, input) => this.#convert(row[name], input, state));
  }

  #convert(value: unknown, input: number, state: RowState): boolean {
    const readers = this.readers[input];
    try {
      for (let variant = 0; variant < readers.length; variant++) {
        const cell = readers[variant].read(value);
        if (cell === undefined) continue;
        state.registers[input] = cell;
        if (variant > 0)
          (state.variants ??= new Array<number>(state.registers.length).fill(0))[input] = variant;
        return true;
      }
      return false;
    } catch (error) {
      throw locate(error, { column: this.names[input] });
    }
  }
}
