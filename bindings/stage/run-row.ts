import { wrongCell } from '../data/cells.js';
import type { Field } from '../data/field.js';
import { type Cell, hasCell, type Row, setCell } from '../data/types.js';
import { locate } from '../errors/cinder-error.js';
import { blame, type Step } from './plan.js';
import { Planner } from './planner.js';
import { type CellReader, RowSource } from './row-source.js';

/** Rows of a few different shapes may alternate without being planned anew. */
const CACHED_PLANS = 16;

interface Instruction {
  readonly step: Step;
  readonly from: number[];
  readonly cells: Cell[];
  /** -1 for a filter. */
  readonly to: number;
}

function sameNames(these: readonly string[] | undefined, those: readonly string[] | undefined): boolean {
  if (these === undefined || those === undefined) return these === those;
  return these.length === those.length && these.every((name, i) => name === those[i]);
}

/** V8 takes many times longer to add keys to a spread copy, but only a spread copies a cell called `__proto__`. */
function copyOf(row: Row): Row {
  return Object.hasOwn(row, '__proto__') ? { ...row } : Object.assign({}, row);
}

const isPlain = (row: Row): boolean => Object.getPrototypeOf(row) === Object.prototype;

/** Whether the row is a plain object with just these keys, in this order. */
function hasShape(row: Row, keys: readonly string[] | undefined): boolean {
  if (!keys || !isPlain(row)) return false;
  let count = 0;
  for (const key in row) if (key !== keys[count++]) return false;
  return count === keys.length;
}

/** A plan for rows of one shape, with every field resolved to a position in one array of cells. */
class RowPlan {
  private readonly inputs: { field: Field; read: CellReader }[];
  private readonly presence: [string, boolean][];
  private readonly listed: string[] | undefined;
  private readonly instructions: Instruction[];
  private readonly outputs: { name: string; from: number }[];
  private readonly keepsRow: boolean;
  /** The sample's keys. Most rows have the same, and then need no check of single names. */
  private readonly shape: string[] | undefined;
  /** A result for such a row, to copy and fill: that is far quicker than adding key after key. */
  private readonly blank: Row;

  constructor(
    describe: (planner: Planner) => void,
    sample: Row,
    readonly select: readonly string[] | undefined,
  ) {
    const source = new RowSource(sample);
    const planner = new Planner(source);
    describe(planner);
    const plan = planner.finish(select ?? planner.outputs);
    const slots = new Map(plan.inputs.map((field, slot) => [field, slot]));
    const slotOf = (field: Field): number => slots.get(field) ?? slots.set(field, slots.size).size - 1;

    this.inputs = plan.inputs.map((field) => ({ field, read: source.readers.get(field.name)! }));
    this.presence = [...source.presence];
    this.listed = source.listed;
    this.instructions = plan.steps.map((step) => ({
      step,
      from: step.inputs.map(slotOf),
      cells: step.inputs.map(() => null),
      to: step.output ? slotOf(step.output) : -1,
    }));
    this.outputs = plan.outputs.map((field) => ({ name: field.name, from: slotOf(field) }));
    this.keepsRow = !select && planner.keepsSource;
    this.shape = isPlain(sample) ? Object.keys(sample) : undefined;
    const names = [...((this.keepsRow && this.shape) || []), ...plan.outputs.map(({ name }) => name)];
    this.blank = Object.fromEntries(names.map((name) => [name, null]));
  }

  /** The row's input cells, or `undefined` if this plan is not for such a row. `strict` makes that an error. */
  read(row: Row, strict: boolean): Cell[] | undefined {
    if (!hasShape(row, this.shape)) {
      for (const [name, present] of this.presence) if (hasCell(row, name) !== present) return undefined;
      if (this.listed && !sameNames(this.listed, Object.keys(row))) return undefined;
    }
    const slots: Cell[] = [];
    for (const { field, read } of this.inputs) {
      try {
        const cell = read(row[field.name]);
        if (cell === undefined && strict) throw wrongCell(row[field.name], field.type);
        if (cell === undefined) return undefined;
        slots.push(cell);
      } catch (error) {
        throw locate(error, { column: field.name });
      }
    }
    return slots;
  }

  run(row: Row, slots: Cell[]): Row | null {
    for (const { step, from, cells, to } of this.instructions) {
      for (let i = 0; i < from.length; i++) cells[i] = slots[from[i]];
      try {
        const result = step.cell(cells);
        if (to >= 0) slots[to] = result;
        else if (!result) return null;
      } catch (error) {
        throw blame(error, step);
      }
    }
    const result = this.startResult(row);
    for (const { name, from } of this.outputs) setCell(result, name, slots[from]);
    return result;
  }

  private startResult(row: Row): Row {
    if (this.keepsRow && !hasShape(row, this.shape)) return copyOf(row);
    const result = { ...this.blank };
    if (this.keepsRow) for (const key in row) result[key] = row[key];
    return result;
  }
}

/** Runs rows through a stage, planning only when a row differs in shape from those before it. */
export class RowRunner {
  private readonly plans: RowPlan[] = [];

  constructor(private readonly describe: (planner: Planner) => void) {}

  run(row: Row, select: readonly string[] | undefined): Row | null {
    for (const plan of this.plans) {
      const slots = sameNames(plan.select, select) ? plan.read(row, false) : undefined;
      if (slots) return plan.run(row, slots);
    }
    const plan = new RowPlan(this.describe, row, select);
    if (this.plans.unshift(plan) > CACHED_PLANS) this.plans.pop();
    return plan.run(row, plan.read(row, true)!);
  }
}
