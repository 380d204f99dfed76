import { CinderError } from '../base/errors.js';
import type { Column } from '../columns/column.js';
import { columnType } from '../types/data-type.js';
import { unquoted } from '../types/ddl.js';
import type { Field } from '../types/field.js';
import { type Accepted, ANY_TYPE, type Input } from './accepted.js';
import { type Plannable, Planner } from './planner.js';
import { Spellings } from './source.js';

/** A stage's use of a column, by the name that the column has in the plan. */
export interface Reading {
  readonly name: string;
  readonly accepted: Accepted;
}

/**
 * Plans a model with no data, against a source that offers whatever column is asked for. That shows which columns the
 * model reads. Its plan is not one to run, since a column takes whichever type each stage needs.
 */
export class OpenPlanner extends Planner {
  /** The source's columns as they were first spelt, each with its field if an input schema has one. */
  readonly offered: Map<string, Field | undefined>;
  private readonly spellings: Spellings;
  private readings: Reading[] = [];

  constructor() {
    const [offered, spellings] = [new Map<string, Field | undefined>(), new Spellings()];
    super({
      get names() {
        return [...offered.keys()];
      },
      has: (name) => offered.has(name),
      namesLike: (name) => spellings.of(name),
      field: (name, _, trained) => (offered.set(name, trained), trained),
    });
    [this.offered, this.spellings] = [offered, spellings];
  }

  override find(name: string): string {
    const found = super.find(name);
    if (found !== undefined) return found;
    const bare = unquoted(name);
    this.offered.set(bare, undefined);
    this.spellings.add(bare);
    return bare;
  }

  /** The column that a name means, whatever its type. */
  column(name: string): Field {
    return super.input(name, ANY_TYPE);
  }

  override input<C extends Column>(name: string, accepted: Accepted<C>): Input<C> {
    const field = this.column(name);
    this.readings.push({ name: field.name, accepted });
    return accepted.includes(field.type) ? field : { name: field.name, type: columnType(accepted.usual) };
  }

  override checkFree(): void {}

  /** Plans a stage and gives what it read. If it cannot do without data, its `outputs` are there all the same. */
  attempt(stage: Plannable, outputs: readonly string[]): Reading[] {
    this.readings = [];
    try {
      stage.buildPlan(this);
    } catch (error) {
      if (!(error instanceof CinderError)) throw error;
      for (const name of outputs) this.replace({ name, type: 'double' });
    }
    return this.readings;
  }
}
