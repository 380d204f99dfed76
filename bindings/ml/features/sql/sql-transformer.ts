import { checkColumnCount } from '../../../base/limits.js';
import { flag, text, where } from '../../../base/validation.js';
import { RunContext } from '../../../columns/scalar-function.js';
import { ANSI_MODE, LEGACY_MODE } from '../../../expr/mode.js';
import { parseStatement, type Star } from '../../../expr/sql/statement.js';
import type { Planner } from '../../../plan/planner.js';
import type { Field } from '../../../types/field.js';
import { transformer } from '../../stage/define.js';
import { required, type Settings, withDefault } from '../../stage/param.js';
import type { StageState } from '../../stage/stage.js';
import { Scope } from './scope.js';

/** The parser throws errors of its own, which say more than that the rule is broken. */
const runnable = where(text, 'an SQL statement', (statement) => Boolean(parseStatement(statement)));

const params = {
  /** `SELECT … FROM __THIS__ [WHERE …]`, where `__THIS__` stands for the input. */
  statement: required(runnable),
  /** Spark's setting `spark.sql.ansi.enabled`. If it is false, the statement runs as in Spark 3, where a bad value gives null. */
  ansi: withDefault(flag, true),
};

function expand({ table, except }: Star, scope: Scope, names: readonly string[]): Field[] {
  scope.checkTable(table);
  const dropped = new Set(except.map((name) => scope.columnName(name)));
  return names.filter((name) => !dropped.has(name)).map((name) => scope.passThrough(name));
}

/** Computes columns and drops rows with a Spark SQL statement that works on one row at a time. */
export class SQLTransformer extends transformer({ name: 'SQLTransformer', params }) {
  /** One that was saved without this gave doubles for decimals, and later stages were fitted on those. */
  readonly #keepsDecimals: boolean;

  /** @internal */
  constructor(settings?: Settings<typeof params>, state: StageState = {}) {
    super(...([settings, state] as unknown as []));
    this.#keepsDecimals = state.keepsDecimals ?? !('keepsDecimals' in state);
  }

  override state(): StageState {
    return { ...super.state(), keepsDecimals: this.#keepsDecimals || undefined };
  }

  protected override plan(planner: Planner): void {
    const mode = this.params.ansi ? ANSI_MODE : LEGACY_MODE;
    const { items, table, condition, assignments } = parseStatement(this.params.statement, mode);
    const constants = new RunContext();
    const scope = new Scope(planner, table, constants, mode, this.#keepsDecimals);
    if (condition) scope.filter(condition);

    // A leading * need not read its columns, so a row's other keys pass through whatever they hold.
    const [first] = items;
    const keepsAll = 'except' in first && first.except.length === 0;
    if (keepsAll) scope.checkTable(first.table);
    const fields: Field[] = [];
    for (const item of items.slice(keepsAll ? 1 : 0)) {
      if ('expr' in item) fields.push(scope.select(item.expr, item.alias));
      else for (const field of expand(item, scope, planner.names)) fields.push(field);
      checkColumnCount(fields.length);
    }
    if (keepsAll) for (const field of fields) planner.add(field);
    else planner.project(fields);

    if (assignments.length === 0) return;
    const result = new Scope(planner, table, constants, mode, this.#keepsDecimals);
    for (const { name, expr } of assignments) planner.replace(result.select(expr, result.columnName(name)));
  }
}
