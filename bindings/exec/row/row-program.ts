import { detached } from '../../base/detached.js';
import { blame, type Plan, type Step } from '../../plan/plan.js';
import type { Cell } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';

/** Bounds on what is kept, since unseen labels may be endless. */
const MOST_REMEMBERED = 4096;
const LONGEST_REMEMBERED = 100;

/** Steps differ in shape, so what a row needs of one is copied to an object that does not. */
interface Instruction {
  readonly step: Step;
  readonly single: Step['single'];
  readonly from: number[];
  /** -1 for a filter. */
  readonly to: number;
  /** For a step that takes labels: what each has come to, after the step and its `follower`. */
  readonly known: Map<Cell, Cell> | undefined;
  readonly follower: Step | undefined;
}

/** A new array, since putting new values in one that has lived long costs a note to the garbage collector for each. */
function gather(cells: readonly Cell[], places: readonly number[]): Cell[] {
  const gathered = new Array<Cell>(places.length);
  for (let i = 0; i < places.length; i++) gathered[i] = cells[places[i]];
  return gathered;
}

/**
 * For each step that takes labels, the step that alone uses its output, if that is a plain function of it. A
 * result that users see is left out, because rows would share it.
 */
function followersIn({ steps, outputs }: Plan): Map<Step, Step> {
  const users = new Map<Field | undefined, Step | null>(outputs.map((field) => [field, null]));
  const shown = new Set(outputs);
  for (const step of steps) for (const input of step.inputs) users.set(input, users.has(input) ? null : step);
  const followers = new Map<Step, Step>();
  for (const step of steps) {
    const user = step.takesLabels && users.get(step.output);
    if (user && user.single && user.output && !shown.has(user.output)) followers.set(step, user);
  }
  // A filter between the two may drop a row that the follower would refuse.
  return steps.every(({ output }) => output) ? followers : new Map();
}

function learnLabel({ step, follower, known }: Instruction, label: Cell): Cell {
  let cell = label;
  for (const each of follower ? [step, follower] : [step]) {
    try {
      cell = each.cell([cell]);
    } catch (error) {
      throw blame(error, each);
    }
  }
  if (typeof label === 'string' && label.length <= LONGEST_REMEMBERED && known!.size < MOST_REMEMBERED)
    known!.set(detached(label), cell);
  return cell;
}

/** A plan's steps for one row, with every field resolved to a place in one array of cells. The inputs come first. */
export class RowProgram {
  private readonly places: Map<Field, number>;
  private readonly instructions: Instruction[];
  readonly cellCount: number;

  constructor(plan: Plan) {
    this.places = new Map(plan.inputs.map((field, place) => [field, place]));
    const followerOf = followersIn(plan);
    const absorbed = new Set(followerOf.values());
    this.instructions = plan.steps
      .filter((step) => !absorbed.has(step))
      .map((step) => {
        const follower = followerOf.get(step);
        const { output } = follower ?? step;
        return {
          step,
          single: step.single,
          from: step.inputs.map((field) => this.placeOf(field)),
          to: output ? this.placeOf(output) : -1,
          known: step.takesLabels ? new Map() : undefined,
          follower,
        };
      });
    this.cellCount = this.places.size;
  }

  placeOf(field: Field): number {
    return this.places.get(field) ?? this.places.set(field, this.places.size).size - 1;
  }

  /** Gives false if a step drops the row. */
  run(cells: Cell[]): boolean {
    const { instructions } = this;
    let at = 0;
    try {
      for (; at < instructions.length; at++) {
        const { step, single, from, to, known } = instructions[at];
        const value = single ? cells[from[0]] : null;
        let result: Cell;
        if (known) result = known.get(value) ?? learnLabel(instructions[at], value);
        else result = value === null ? step.cell(gather(cells, from)) : single!(value);
        if (to >= 0) cells[to] = result;
        else if (!result) return false;
      }
    } catch (error) {
      throw blame(error, instructions[at].step);
    }
    return true;
  }
}
