import { CinderError, quote, within } from '../../base/errors.js';
import { checkOptions, isRecord, listOf, text } from '../../base/validation.js';
import type { Plannable } from '../../plan/planner.js';
import { plannerAfter } from '../../plan/untyped-nulls.js';
import type { Row } from '../../types/data-type.js';
import { wrongCell } from '../../types/js-values.js';
import { type RowPlan, RowProgram } from './row-program.js';
import { KeyQueries, RowSource } from './row-source.js';

/** The programs that are tried first, on the chance that a row has their sample's keys. */
const RECENT_PROGRAMS = 8;
/** Bounds on what is kept, since the rows' keys and their vectors' sizes may be endless. */
const MAX_PROGRAMS = 1024;
const MAX_EXTRA_STEPS = 4096;

type ColumnNames = readonly string[] | undefined;

/** The columns that the options of `transformRow` or `transformStream` select. */
export function selectedBy(options: unknown): ColumnNames {
  return checkOptions(options, { select: listOf(text) }).select;
}

/** Whether these unchecked options plainly ask for a selection that has been checked. */
function asksFor(options: unknown, select: ColumnNames): boolean {
  if (typeof options !== 'object' || !options) return !select && options === undefined;
  for (const key in options) if (key !== 'select') return false;
  const given = (options as Row).select;
  if (!select || !Array.isArray(given)) return given === select && isRecord(options);
  if (given.length !== select.length) return false;
  for (let i = 0; i < select.length; i++) if (given[i] !== select[i]) return false;
  return true;
}

/** What has been planned for one stage's rows. It is good for as long as the stage does not change. */
export class RowPrograms {
  private readonly queries = new KeyQueries();
  /** By selection, and by the answers to `queries`. Several share a key where types change the steps themselves. */
  private readonly byKey = new Map<string, RowProgram[]>();
  private count = 0;
  recent: RowProgram[] = [];

  /** The programs for rows that have the same columns as this one. */
  for(row: Row, select: ColumnNames): RowProgram[] {
    return this.byKey.get(this.#keyOf(row, select)) ?? [];
  }

  add(planned: RowPlan, queries: KeyQueries, row: Row, select: ColumnNames): RowProgram {
    const isOvergrown = this.for(row, select).some(({ extraSteps }) => extraSteps > MAX_EXTRA_STEPS);
    if (this.queries.absorb(queries) || isOvergrown || this.count >= MAX_PROGRAMS) {
      this.byKey.clear();
      [this.recent, this.count] = [[], 0];
    }
    const alike = this.for(row, select);
    const known = alike.find((program) => program.absorb(planned));
    if (known) return known;
    const program = new RowProgram(planned, row, select);
    this.byKey.set(this.#keyOf(row, select), [...alike, program]);
    this.recent = [program, ...this.recent.slice(0, RECENT_PROGRAMS - 1)];
    this.count++;
    return program;
  }

  #keyOf(row: Row, select: ColumnNames): string {
    return `${select ? JSON.stringify(select) : ''}/${this.queries.answersFor(row)}`;
  }
}

function planRow(stage: Plannable, source: RowSource, row: Row, select: ColumnNames): RowPlan {
  const planner = plannerAfter(stage, source);
  const keepsRow = !select && planner.keepsSource;
  const dropped = keepsRow ? planner.dropped : [];
  const plan = planner.finish(select ?? planner.outputs);
  const readers = plan.inputs.map(({ name, type }) =>
    within({ column: name }, () => {
      const reader = source.readers.get(name)!;
      if (reader.read(row[name]) === undefined) throw wrongCell(row[name], type);
      return reader;
    }),
  );
  return { plan, readers, keepsRow, dropped };
}

/** Runs a row through a stage, and plans only if it is unlike those that `programs` has seen. */
export function transformRow(
  stage: Plannable,
  programs: RowPrograms,
  row: Row,
  options: unknown,
): Row | null {
  for (const program of programs.recent) {
    const result = row && asksFor(options, program.select) ? program.run(row, false) : undefined;
    if (result !== undefined) return result;
  }
  if (!isRecord(row)) {
    const reason = `A row must be an object such as {age: 30}, but this is ${quote(row)}.`;
    throw new CinderError('INVALID_ARGUMENT', reason);
  }
  const select = selectedBy(options);
  for (const program of programs.for(row, select)) {
    const result = program.run(row, true);
    if (result !== undefined) return result;
  }
  const source = new RowSource(row);
  return programs.add(planRow(stage, source, row, select), source.queries, row, select).run(row, true)!;
}
