import { CinderError } from '../../base/errors.js';
import type { Column } from '../../columns/column.js';
import type { ColumnFunction } from '../../columns/scalar-function.js';
import type { Accepted, Input } from '../../plan/accepted.js';
import { Planner } from '../../plan/planner.js';
import { skipMissing } from '../../plan/skip-missing.js';
import { columnType, NULL_TYPE, type SqlType } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import type { Learner } from './learner.js';

/**
 * Plans a pipeline in which some models are not fitted yet. Placeholder columns stand for their outputs, and for all
 * that is derived from those. An estimator can learn in this pass unless it reads one, or its rows are not yet known.
 */
export class LookAheadPlanner extends Planner {
  /** Whether the stage at hand has looked at a placeholder. */
  readsPlaceholder = false;
  private readonly placeholders = new Set<Field>();
  /** Whether it takes a model that is not fitted to know which rows come this far. */
  private areRowsUnknown = false;
  private isHalted = false;

  /** Plans what a learner's model will do to the schema, and to the training rows. */
  transformSchema({ inputs, outputs, drops }: Learner<unknown>): void {
    if (drops === 'missing') skipMissing(this, inputs);
    this.areRowsUnknown ||= drops === 'others';
    for (const name of outputs) this.replace(this.#placeholder(name, 'double'));
  }

  canCompute(inputs: readonly Field[]): boolean {
    return !this.areRowsUnknown && !inputs.some((input) => this.placeholders.has(input));
  }

  /** Plans a stage. If it cannot do with placeholders, then it and the stages after it wait for a later pass. */
  attempt(plan: () => void): void {
    if (this.isHalted) return;
    this.readsPlaceholder = false;
    try {
      plan();
    } catch (error) {
      // The names of columns are known, so a wrong one fails now and not after a long pass.
      const mayPass =
        error instanceof CinderError && !error.code.endsWith('_COLUMN') && this.readsPlaceholder;
      if (!mayPass) throw error;
      this.isHalted = true;
    }
  }

  /** A placeholder has whichever type is asked of it. */
  override input<C extends Column>(name: string, accepted: Accepted<C>): Input<C> {
    const field = super.input(name, { ...accepted, includes: () => true });
    if (!this.placeholders.has(field)) return super.input(name, accepted);
    this.readsPlaceholder = true;
    return this.#placeholder(field.name, accepted.usual);
  }

  protected override addStep(
    inputs: readonly Field[],
    output: Field | undefined,
    compute: ColumnFunction,
  ): void {
    if (output && inputs.some((input) => this.placeholders.has(input))) this.placeholders.add(output);
    if (output || this.canCompute(inputs)) super.addStep(inputs, output, compute);
    else this.areRowsUnknown = true;
  }

  #placeholder(name: string, type: SqlType): Field {
    const field = { name, type: columnType(type) };
    if (type === NULL_TYPE) this.nullTyped.add(field);
    this.placeholders.add(field);
    return field;
  }
}
