import { RunContext } from '../../columns/scalar-function.js';
import type { Plan } from '../../plan/step.js';
import { type Cell, type Row, setCell } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { type Instruction, instructionOf, optimized, runInstructions } from './instructions.js';
import { RowReader, type RowState } from './row-reader.js';
import type { CellReader } from './row-source.js';

/** A step's instruction for each mix of its inputs' types, in a trie that branches on one input after another. */
interface Variants {
  readonly next: (Variants | undefined)[];
  instruction?: Instruction;
  /** The number of the output's variant, which is 0 in the first plan. */
  output: number;
}

/** A plan with its fields as registers. */
interface Wiring {
  readonly instructions: Instruction[];
  readonly outputs: { readonly name: string; readonly from: number }[];
  readonly registerCount: number;
  /** Equal for plans that differ only in their types. */
  readonly key: string;
}

function wire({ inputs, steps, outputs }: Plan): Wiring {
  const fields = [...inputs, ...steps.flatMap(({ output }) => output ?? [])];
  const registers = new Map(fields.map((field, register) => [field, register]));
  const registerOf = (field: Field | undefined): number => registers.get(field!) ?? -1;
  const instructions = steps.map((step) =>
    instructionOf(step, step.inputs.map(registerOf), registerOf(step.output)),
  );
  const results = outputs.map((field) => ({ name: field.name, from: registerOf(field) }));
  const links = instructions.map(({ step, from, to }) => [step.stage, from, to]);
  const key = JSON.stringify([inputs.map(({ name }) => name), links, results]);
  return { instructions, outputs: results, registerCount: fields.length, key };
}

/** V8 takes many times longer to add keys to a spread copy, but only a spread copies a cell called `__proto__`. */
function copyOf(row: Row): Row {
  return Object.hasOwn(row, '__proto__') ? { ...row } : Object.assign({}, row);
}

/** A plan for one row, and what it needs to be run on others. */
export interface RowPlan {
  readonly plan: Plan;
  /** One for each of the plan's inputs. */
  readonly readers: readonly CellReader[];
  /** Whether the row's other keys pass through. */
  readonly keepsRow: boolean;
  /** Those that do not, since an output has taken their place under another spelling. */
  readonly dropped: readonly string[];
}

/**
 * Runs rows that have the same columns. Their types may differ, as when a column that was whole in training holds a
 * fraction. A step depends only on the types of its own inputs, so each step is kept for each mix of those that has
 * been planned. A new mix of a whole row's types then seldom needs a new plan.
 */
export class RowProgram {
  /** How many steps it keeps beyond those of its first plan. */
  extraSteps: number;
  private readonly wiring: Wiring;
  private readonly reader: RowReader;
  private readonly keepsRow: boolean;
  private readonly dropped: readonly string[];
  /** The instructions for the types of the first plan. */
  private readonly usual: Instruction[];
  private readonly variants: Variants[];
  private readonly variantCounts: number[];
  /** A result for a row like the sample, to copy and fill: that is far quicker than adding key after key. */
  private readonly template: Row;

  constructor(
    first: RowPlan,
    sample: Row,
    readonly select: readonly string[] | undefined,
  ) {
    const { plan, readers, keepsRow } = first;
    this.wiring = wire(plan);
    const inputNames = plan.inputs.map(({ name }) => name);
    this.reader = new RowReader(inputNames, readers, sample);
    this.keepsRow = keepsRow;
    this.dropped = first.dropped;
    this.usual = optimized(this.wiring.instructions, new Set(this.wiring.outputs.map(({ from }) => from)));
    this.variants = plan.steps.map(() => ({ next: [], output: 0 }));
    this.variantCounts = plan.steps.map(() => 0);
    this.extraSteps = -plan.steps.length;
    const names = [...((keepsRow && this.reader.keys) || []), ...plan.outputs.map(({ name }) => name)];
    this.template = Object.fromEntries(names.map((name) => [name, null]));
    this.absorb(first, this.wiring);
  }

  /** Keeps the steps of another plan, or gives false if it differs in more than its types. */
  absorb({ plan, readers }: RowPlan, { instructions, key } = wire(plan)): boolean {
    if (key !== this.wiring.key) return false;
    const variants = readers.map((reader, input) => this.reader.variantOf(input, reader));
    instructions.forEach((instruction, position) => {
      let node = this.variants[position];
      for (const register of instruction.from)
        node = node.next[variants[register]] ??= { next: [], output: 0 };
      if (!node.instruction) {
        node.instruction = instruction;
        // Doubles are the same whichever type they came from, so the variants end there.
        node.output = instruction.kind === 'toDouble' ? 0 : this.variantCounts[position]++;
        this.extraSteps++;
      }
      if (instruction.to >= 0) variants[instruction.to] = node.output;
    });
    return true;
  }

  /** The row's result, or `undefined` if it needs a plan. Unless `hasSameColumns`, only the sample's keys will do. */
  run(row: Row, hasSameColumns: boolean): Row | null | undefined {
    const { reader, keepsRow, dropped } = this;
    const { outputs, registerCount } = this.wiring;
    const registers = new Array<Cell>(registerCount);
    const state: RowState = { registers, variants: undefined };
    const isByPosition = reader.readByPosition(row, state);
    if (!isByPosition && !(hasSameColumns && reader.readByName(row, state))) return undefined;
    const instructions = state.variants ? this.#instructionsFor(state.variants) : this.usual;
    if (!instructions) return undefined;
    if (!runInstructions(instructions, registers, new RunContext())) return null;
    const copiesKeys = keepsRow && isByPosition && Object.getPrototypeOf(row) === Object.prototype;
    const result = keepsRow && !copiesKeys ? copyOf(row) : { ...this.template };
    if (copiesKeys) for (const key in row) result[key] = row[key];
    for (let i = 0; i < outputs.length; i++) setCell(result, outputs[i].name, registers[outputs[i].from]);
    for (let i = 0; i < dropped.length; i++) delete result[dropped[i]];
    return result;
  }

  #instructionsFor(variants: number[]): Instruction[] | undefined {
    const instructions: Instruction[] = [];
    for (const { from, to } of this.wiring.instructions) {
      let node: Variants | undefined = this.variants[instructions.length];
      for (let i = 0; i < from.length; i++) node = node?.next[variants[from[i]]];
      if (!node?.instruction) return undefined;
      instructions.push(node.instruction);
      if (to >= 0) variants[to] = node.output;
    }
    return instructions;
  }
}
