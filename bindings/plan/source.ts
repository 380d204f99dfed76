import { getOrInsert } from '../base/maps.js';
import type { Column } from '../columns/column.js';
import type { SqlType } from '../types/data-type.js';
import type { Field } from '../types/field.js';

/** The table, stream or row that a plan is made for. */
export interface PlanSource {
  readonly names: readonly string[];
  has(name: string): boolean;
  /**
   * A row has no types of its own, so it is told what the stage takes and what it was fitted on. `undefined` stands for
   * a column of nulls, which has no type. With `untypesNulls`, a row's null is such a column in place of one of the usual type.
   */
  field(name: string, usual: SqlType, trained: Field | undefined, untypesNulls: boolean): Field | undefined;
  /** The names that are this one but for case. A row has its own way, so that its plan need not depend on all its keys. */
  namesLike?(name: string): readonly string[];
  /** Only a table has its values at hand. */
  column?(name: string): Column;
  /** A stream has some of them. */
  sample?(name: string): Column;
}

/** Finds the names that are one name but for case. */
export class Spellings {
  readonly #byLowerCase = new Map<string, string[]>();

  constructor(names: Iterable<string> = []) {
    for (const name of names) this.add(name);
  }

  add(name: string): void {
    getOrInsert(this.#byLowerCase, name.toLowerCase(), () => []).push(name);
  }

  of(name: string): readonly string[] {
    return this.#byLowerCase.get(name.toLowerCase()) ?? [];
  }
}
