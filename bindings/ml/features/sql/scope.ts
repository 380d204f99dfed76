import { CinderError, quote, unlessRefused } from '../../../base/errors.js';
import { getOrInsert } from '../../../base/maps.js';
import { type ColumnFunction, RunContext } from '../../../columns/scalar-function.js';
import { bindExpr, type NamedExpr, resultName } from '../../../expr/bind.js';
import { type BoundExpr, constant } from '../../../expr/bound.js';
import { cast } from '../../../expr/casts.js';
import { byCellTypes, fittingInputAt, widestType } from '../../../expr/cell-types.js';
import { evaluatorOf, inputAt } from '../../../expr/evaluate.js';
import type { Mode } from '../../../expr/mode.js';
import type { ColumnReference, Expr } from '../../../expr/tree.js';
import { ANY_TYPE } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import {
  columnType,
  type DataType,
  isDecimal,
  isNumber,
  NULL_TYPE,
  type SqlType,
} from '../../../types/data-type.js';
import { ambiguousColumn, type Field, missingColumn } from '../../../types/field.js';
import type { Typed } from '../../../types/logical-type.js';

/** A column, or an earlier item of the select list. Its field has another type where no column has `type`. */
interface Source {
  readonly field: Field;
  readonly type: SqlType;
}

/** An expression whose names are resolved. */
interface Resolved {
  readonly inputs: Field[];
  /** For the usual types of its inputs. */
  readonly bound: NamedExpr;
  /** For inputs that are taken as these types. */
  bindFor(types: readonly SqlType[]): NamedExpr;
}

/** The type of a result's column, which must also hold what it is where a cell does not fit its logical type. */
function storedType({ inputs, bound, bindFor }: Resolved): DataType {
  const mayWiden = (field: Field): boolean => widestType(field) !== (field.logicalType ?? field.type);
  if (!isNumber(bound.type) || !inputs.some(mayWiden)) return columnType(bound.type);
  return columnType(unlessRefused(() => bindFor(inputs.map(widestType)).type) ?? 'double');
}

function evaluatorFor({ inputs, bound, bindFor }: Resolved, type: DataType): ColumnFunction {
  return byCellTypes(inputs, (types) => evaluatorOf(types ? bindFor(types) : bound, type));
}

/** What the names in a statement stand for. As in Spark, case does not matter. */
export class Scope {
  readonly #aliases = new Map<string, Source[]>();

  constructor(
    private readonly planner: Planner,
    private readonly table: string,
    /** It counts the text of the statement's constants. */
    private readonly constants: RunContext,
    private readonly mode: Mode,
    /** Whether later stages see a decimal result as one, and not as a double. */
    private readonly keepsDecimals: boolean,
  ) {}

  checkTable(table: string | undefined): void {
    if (table === undefined || table.toLowerCase() === this.table.toLowerCase()) return;
    const reason = `There is no table ${quote(table)}, only ${quote(this.table)}. A column name with a dot needs \`back quotes\`.`;
    throw new CinderError('MISSING_COLUMN', reason);
  }

  /** The name as the table spells it. */
  columnName(name: string): string {
    const found = this.planner.namesLike(name);
    if (found.length > 1) throw ambiguousColumn(name, found);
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
      passed && !(isDecimal(passed.type) && passed.field.type === 'string')
        ? [this.#renamed(passed.field, alias ?? (expr as ColumnReference).name), passed]
        : this.#computed(expr, alias);
    if (alias !== undefined) getOrInsert(this.#aliases, alias.toLowerCase(), () => []).push(source);
    return field;
  }

  filter(condition: Expr): void {
    const resolved = this.#bind(condition);
    const { type, text } = resolved.bound;
    if (type !== 'boolean' && type !== NULL_TYPE)
      throw new CinderError('WRONG_TYPE', `WHERE takes a boolean, but ${quote(text)} is of type ${type}.`);
    this.planner.filter(resolved.inputs, evaluatorFor(resolved, 'boolean'));
  }

  #column(name: string): Source {
    const field = this.planner.input(name, { ...ANY_TYPE, usual: NULL_TYPE });
    return { field, type: this.planner.sqlTypeOf(field) };
  }

  #computed(expr: Expr, alias: string | undefined): [Field, Source] {
    const resolved = this.#bind(expr);
    const { inputs, bound } = resolved;
    const [name, type] = [alias ?? resultName(expr, bound), storedType(resolved)];
    const derive = (stored: Typed): Field =>
      this.planner.derive(inputs, { name, ...stored }, evaluatorFor(resolved, stored.type));
    const isKept =
      isNumber(bound.type) && bound.type !== type && (this.keepsDecimals || !isDecimal(bound.type));
    const field = derive({ type, logicalType: isKept ? bound.type : undefined });
    if (inputs.some(({ logicalType }) => logicalType)) return [field, { field, type }];
    // Text keeps every digit of a decimal. That step is dropped unless a later item reads it.
    return [field, { field: isDecimal(bound.type) ? derive({ type: 'string' }) : field, type: bound.type }];
  }

  #renamed(field: Field, name: string): Field {
    return name === field.name ? field : this.planner.relabel(field, { name });
  }

  #resolve({ name, table }: ColumnReference): Source {
    this.checkTable(table);
    const mayBeAlias = table === undefined && this.planner.namesLike(name).length === 0;
    const aliased = mayBeAlias ? this.#aliases.get(name.toLowerCase()) : undefined;
    const names = aliased?.map(({ field }) => field.name) ?? [];
    if (names.length > 1) throw ambiguousColumn(name, names);
    return aliased?.[0] ?? this.#column(this.columnName(name));
  }

  #bind(expr: Expr): Resolved {
    const positions = new Map<Field, number>();
    const sources = new Map<ColumnReference, Source>();
    const bindFor = (types?: readonly SqlType[], constants = new RunContext()): NamedExpr => {
      const resolve = (reference: ColumnReference): BoundExpr => {
        const { field, type } = getOrInsert(sources, reference, () => this.#resolve(reference));
        const position = getOrInsert(positions, field, () => positions.size);
        if (type === NULL_TYPE) return constant(type, null);
        const taken = field.logicalType ? (types?.[position] ?? field.logicalType) : type;
        return taken === field.logicalType
          ? fittingInputAt(position, taken)
          : cast(inputAt(position, field.type), taken);
      };
      return bindExpr(expr, resolve, constants, this.mode);
    };
    return { bound: bindFor(undefined, this.constants), inputs: [...positions.keys()], bindFor };
  }
}
