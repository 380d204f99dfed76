import { Planner } from '../../plan/planner.js';
import { type Cell, type Row, setCell } from '../../types/data-type.js';
import { RowProgram } from './row-program.js';
import { RowReader, sameNames } from './row-reader.js';
import { RowSource } from './row-source.js';

/** Rows of a few different shapes may alternate without being planned anew. */
const CACHED_PLANS = 16;

type Selection = readonly string[] | undefined;

/** V8 takes many times longer to add keys to a spread copy, but only a spread copies a cell called `__proto__`. */
function copyOf(row: Row): Row {
  return Object.hasOwn(row, '__proto__') ? { ...row } : Object.assign({}, row);
}

/** All that rows of one shape need: how to read one, what to compute, and the result's keys. */
class RowPlan {
  private readonly reader: RowReader;
  private readonly program: RowProgram;
  private readonly outputs: { name: string; from: number }[];
  private readonly keepsRow: boolean;
  /** A result for a row like the sample, to copy and fill: that is far quicker than adding key after key. */
  private readonly blank: Row;

  constructor(
    describe: (planner: Planner) => void,
    sample: Row,
    readonly select: Selection,
  ) {
    const source = new RowSource(sample);
    const planner = new Planner(source);
    describe(planner);
    const plan = planner.finish(select ?? planner.outputs);
    this.program = new RowProgram(plan);
    this.keepsRow = !select && planner.keepsSource;
    this.reader = new RowReader(plan.inputs, source, sample, this.keepsRow);
    this.outputs = plan.outputs.map((field) => ({ name: field.name, from: this.program.placeOf(field) }));
    const names = [...((this.keepsRow && this.reader.keys) || []), ...plan.outputs.map(({ name }) => name)];
    this.blank = Object.fromEntries(names.map((name) => [name, null]));
  }

  /** The row's result, or `undefined` if this plan is not for such a row. `strict` makes that an error. */
  apply(row: Row, strict: boolean): Row | null | undefined {
    const { reader, program, outputs, keepsRow } = this;
    const cells = new Array<Cell>(program.cellCount);
    const isUsual = reader.readUsual(row, cells);
    if (!isUsual && !reader.read(row, cells, strict)) return undefined;
    if (!program.run(cells)) return null;
    const result = keepsRow && !isUsual ? copyOf(row) : { ...this.blank };
    if (keepsRow && isUsual) for (const key in row) result[key] = row[key];
    for (let i = 0; i < outputs.length; i++) setCell(result, outputs[i].name, cells[outputs[i].from]);
    return result;
  }
}

/** Whether these unchecked options plainly ask for a selection that has been checked. */
function asksFor(options: unknown, select: Selection): boolean {
  if (!select || typeof options !== 'object' || !options) return !select && options === undefined;
  for (const key in options) if (key !== 'select') return false;
  const given = (options as Row).select;
  return Array.isArray(given) && sameNames(given, select);
}

/** Runs rows through a stage, planning only when a row differs in shape from those before it. */
export class RowRunner {
  private readonly plans: RowPlan[] = [];

  constructor(
    private readonly describe: (planner: Planner) => void,
    private readonly checkOptions: (options: unknown) => Selection,
  ) {}

  run(row: Row, options: unknown): Row | null {
    const known = this.runPlanned(row, options);
    if (known !== undefined) return known;
    const select = this.checkOptions(options);
    // Options such as `{}` say in another way what a plan may be for already.
    const plainly = select && { select };
    const result = asksFor(options, select) ? undefined : this.runPlanned(row, plainly);
    if (result !== undefined) return result;
    const plan = new RowPlan(this.describe, row, select);
    if (this.plans.unshift(plan) > CACHED_PLANS) this.plans.pop();
    return plan.apply(row, true)!;
  }

  private runPlanned(row: Row, options: unknown): Row | null | undefined {
    const { plans } = this;
    for (let i = 0; i < plans.length; i++) {
      const result = asksFor(options, plans[i].select) ? plans[i].apply(row, false) : undefined;
      if (result !== undefined) return result;
    }
    return undefined;
  }
}
