import { CinderError } from '../../base/cinder-error.js';
import type { Column } from '../../columns/column.js';
import type { Accepted, Input } from '../../plan/accepted.js';
import { Planner, type Work } from '../../plan/planner.js';
import type { Field } from '../../types/field.js';

/**
 * Plans a pipeline in which some models are not fitted yet. Their outputs are pending, and so is all that is
 * derived from those. An estimator whose inputs and rows are not pending can learn in this pass.
 */
export class PassPlanner extends Planner {
  /** Whether it takes a model that is not fitted to know which rows come this far. */
  areRowsPending = false;
  /** Whether the stage at hand has looked at a pending column. */
  readsPending = false;
  private readonly pending = new Set<Field>();
  private isHalted = false;

  /** Stands in for a column that a model will make. */
  promise(name: string): void {
    this.replace(this.markPending({ name, type: 'double' }));
  }

  canGive(inputs: readonly Field[]): boolean {
    return !this.areRowsPending && !inputs.some((input) => this.pending.has(input));
  }

  /** Plans a stage. If it cannot do with stand-ins, then it and the stages after it wait for a later pass. */
  attempt(plan: () => void): void {
    if (this.isHalted) return;
    this.readsPending = false;
    try {
      plan();
    } catch (error) {
      // The names of columns are known, so a wrong one fails now and not after a long pass.
      const mayPass = error instanceof CinderError && !error.code.endsWith('_COLUMN') && this.readsPending;
      if (!mayPass) throw error;
      this.isHalted = true;
    }
  }

  /** A pending column has whichever type is asked of it. */
  override input<C extends Column>(name: string, accepted: Accepted<C>): Input<C> {
    const field = super.input(name, { ...accepted, includes: () => true });
    if (!this.pending.has(field)) return super.input(name, accepted);
    this.readsPending = true;
    return this.markPending({ name: field.name, type: accepted.usual });
  }

  override derive<const I extends readonly Input[], C extends Column = never>(
    inputs: I,
    field: Field,
    work: Work<I>,
  ): Input<C> {
    const output = super.derive<I, C>(inputs, field, work);
    return inputs.some((input) => this.pending.has(input)) ? this.markPending(output) : output;
  }

  override filter<const I extends readonly Input[]>(inputs: I, work: Work<I, boolean>): void {
    if (this.canGive(inputs)) super.filter(inputs, work);
    else this.areRowsPending = true;
  }

  private markPending(field: Field): Field {
    this.pending.add(field);
    return field;
  }
}
