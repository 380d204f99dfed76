import { CinderError, quote, quoteAll } from '../../../base/errors.js';
import { getOrInsert } from '../../../base/maps.js';
import type { RunContext } from '../../../columns/scalar-function.js';
import { bindExpr, type NamedExpr, resultName } from '../../../expr/bind.js';
import { type BoundExpr, constant } from '../../../expr/bound.js';
import { cast } from '../../../expr/casts.js';
import { evaluatorOf, inputAt } from '../../../expr/evaluate.js';
import type { ColumnReference, Expr } from '../../../expr/tree.js';
import { ANY_TYPE } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { columnType, type DataType, isDecimal, NULL_TYPE, type SqlType } from '../../../types/data-type.js';
import { type Field, missingColumn } from '../../../types/field.js';

/** A column, or an earlier item of the select list. Its field has another type where no column has `type`. */
interface Source {
  readonly field: Field;
  readonly type: SqlType;
}

/** What the names in a statement stand for. As in Spark, case does not matter. */
export class Scope {
  readonly #aliases = new Map<string, Source[]>();

  constructor(
    private readonly planner: Planner,
    private readonly table: string,
    /** It counts the text of the statement's constants. */
    private readonly constants: RunContext,
  ) {}

  checkTable(table: string | undefined): void {
    if (table === undefined || table.toLowerCase() === this.table.toLowerCase()) return;
    const reason = `There is no table ${quote(table)}, only ${quote(this.table)}. A column name with a dot needs \`back quotes\`.`;
    throw new CinderError('MISSING_COLUMN', reason);
  }

  /** The name as the table spells it. */
  columnName(name: string): string {
    const found = this.planner.namesLike(name);
    if (found.length > 1) throw ambiguous(name, found);
    if (found.length === 0) throw missingColumn(name, this.planner.names);
    return found[0];
  }

  /** A column that keeps its attributes and its storage. */
  passThrough(name: string): Field {
    return this.#column(name).field;
  }

  /** Plans an item of the select list. Later items can use its alias. */
  select(expr: Expr, alias?: string): Field {
    const passed = expr.kind === 'column' ? this.#resolve(expr) : undefined;
    const [field, source] =
      passed && !isDecimal(passed.type)
        ? [this.#renamed(passed.field, alias ?? (expr as ColumnReference).name), passed]
        : this.#computed(expr, alias);
    if (alias !== undefined) getOrInsert(this.#aliases, alias.toLowerCase(), () => []).push(source);
    return field;
  }

  filter(condition: Expr): void {
    const { bound, inputs } = this.#bind(condition);
    const { type, text } = bound;
    if (type !== 'boolean' && type !== NULL_TYPE)
      throw new CinderError('WRONG_TYPE', `WHERE takes a boolean, but ${quote(text)} is of type ${type}.`);
    this.planner.filter(inputs, evaluatorOf(bound, 'boolean'));
  }

  #column(name: string): Source {
    const field = this.planner.input(name, { ...ANY_TYPE, usual: NULL_TYPE });
    return { field, type: this.planner.sqlTypeOf(field) };
  }

  #computed(expr: Expr, alias: string | undefined): [Field, Source] {
    const { bound, inputs } = this.#bind(expr);
    const { type } = bound;
    const name = alias ?? resultName(expr, bound);
    const derive = (stored: DataType): Field =>
      this.planner.derive(inputs, { name, type: stored }, evaluatorOf(bound, stored));
    const field = derive(columnType(type));
    // Text keeps every digit of a decimal. That step is dropped unless a later item reads it.
    return [field, { field: isDecimal(type) ? derive('string') : field, type }];
  }

  #renamed(field: Field, name: string): Field {
    return name === field.name ? field : this.planner.relabel(field, { name });
  }

  #resolve({ name, table }: ColumnReference): Source {
    this.checkTable(table);
    const mayBeAlias = table === undefined && this.planner.namesLike(name).length === 0;
    const aliased = mayBeAlias ? this.#aliases.get(name.toLowerCase()) : undefined;
    const names = aliased?.map(({ field }) => field.name) ?? [];
    if (names.length > 1) throw ambiguous(name, names);
    return aliased?.[0] ?? this.#column(this.columnName(name));
  }

  #bind(expr: Expr): { bound: NamedExpr; inputs: Field[] } {
    const positions = new Map<Field, number>();
    const resolve = (reference: ColumnReference): BoundExpr => {
      const { field, type } = this.#resolve(reference);
      if (!positions.has(field)) positions.set(field, positions.size);
      return type === NULL_TYPE
        ? constant(type, null)
        : cast(inputAt(positions.get(field)!, field.type), type);
    };
    return { bound: bindExpr(expr, resolve, this.constants), inputs: [...positions.keys()] };
  }
}

function ambiguous(name: string, choices: readonly string[]): CinderError {
  const reason = `SQL ignores case, so ${quote(name)} could be any of ${quoteAll(choices)}. Rename one.`;
  return new CinderError('DUPLICATE_COLUMN', reason);
}
