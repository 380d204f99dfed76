import { CinderError } from '../../../base/cinder-error.js';
import { quote, quoteAll } from '../../../base/messages.js';
import type { Compiled, Reference, Term } from '../../../expr/sql/term.js';
import { cast } from '../../../expr/values/cast.js';
import type { Results } from '../../../expr/values/held-text.js';
import type { Planner } from '../../../plan/planner.js';
import type { DataType } from '../../../types/data-type.js';
import { type Field, missingColumn } from '../../../types/field.js';
import { columnType, isDecimal } from '../../../types/sql-type.js';
import { relabel } from '../relabel.js';
import { columnsOf, read, type Source } from './sources.js';
import { workOf } from './work.js';

function addTo<T>(byName: Map<string, T[]>, name: string, item: T): void {
  const key = name.toLowerCase();
  if (byName.has(key)) byName.get(key)!.push(item);
  else byName.set(key, [item]);
}

/** What the names in a statement stand for. As in Spark, case does not matter. */
export class Scope {
  readonly #columns = new Map<string, string[]>();
  readonly #aliases = new Map<string, Source[]>();
  readonly #column: (name: string) => Source;

  constructor(
    private readonly planner: Planner,
    private readonly table: string,
    private readonly results: Results,
  ) {
    this.#column = columnsOf(planner);
    for (const name of planner.names) addTo(this.#columns, name, name);
  }

  checkTable(table: string | undefined): void {
    if (table === undefined || table.toLowerCase() === this.table.toLowerCase()) return;
    const reason = `There is no table ${quote(table)}, only ${quote(this.table)}. A column name with a dot needs \`back quotes\`.`;
    throw new CinderError('MISSING_COLUMN', reason);
  }

  /** The name as the table spells it. */
  columnName(name: string): string {
    const found = this.#columns.get(name.toLowerCase()) ?? [name];
    if (found.length > 1) throw ambiguous(name, found);
    if (!this.planner.has(found[0])) throw missingColumn(name, this.planner.names);
    return found[0];
  }

  /** A column that keeps its attributes and its storage. */
  passThrough(name: string): Field {
    return this.#column(name).field;
  }

  /** Plans an item of the select list. Later items can use its alias. */
  select(term: Term, alias?: string): Field {
    const { reference } = term;
    const passed = reference && this.#resolve(reference);
    const [field, source] =
      passed && !isDecimal(passed.type)
        ? [this.#renamed(passed.field, alias ?? reference.name), passed]
        : this.#computed(term, alias);
    if (alias !== undefined) addTo(this.#aliases, alias, source);
    return field;
  }

  filter(condition: Term): void {
    const { expression, inputs } = this.#compile(condition);
    const { type, text } = expression;
    if (type !== 'boolean' && type !== 'void')
      throw new CinderError('WRONG_TYPE', `WHERE takes a boolean, but ${quote(text)} is of type ${type}.`);
    const { cell, column } = workOf(cast(expression, 'boolean'), text, this.results);
    this.planner.filter(inputs, { cell: (cells) => cell(cells) === true, column });
  }

  #computed(term: Term, alias: string | undefined): [Field, Source] {
    const { expression, inputs } = this.#compile(term);
    const { type, text } = expression;
    const name = alias ?? term.castOf?.name ?? text;
    const derive = (stored: DataType): Field =>
      this.planner.derive(
        inputs,
        { name, type: stored },
        workOf(cast(expression, stored), text, this.results),
      );
    const field = derive(columnType(type));
    // Text keeps every digit of a decimal. That step is dropped unless a later item reads it.
    return [field, { field: isDecimal(type) ? derive('string') : field, type }];
  }

  #renamed(field: Field, name: string): Field {
    return name === field.name ? field : relabel(this.planner, field, { name });
  }

  #resolve({ name, table }: Reference): Source {
    this.checkTable(table);
    const key = name.toLowerCase();
    const aliased = table === undefined && !this.#columns.has(key) ? this.#aliases.get(key) : undefined;
    if (aliased && aliased.length > 1)
      throw ambiguous(
        name,
        aliased.map(({ field }) => field.name),
      );
    return aliased?.[0] ?? this.#column(this.columnName(name));
  }

  #compile(term: Term): { expression: Compiled; inputs: Field[] } {
    const slots = new Map<Field, number>();
    const expression = term.compile((reference) => {
      const source = this.#resolve(reference);
      if (!slots.has(source.field)) slots.set(source.field, slots.size);
      return read(source, slots.get(source.field)!);
    });
    return { expression, inputs: [...slots.keys()] };
  }
}

function ambiguous(name: string, choices: readonly string[]): CinderError {
  return new CinderError(
    'DUPLICATE_COLUMN',
    `SQL ignores case, so ${quote(name)} could be any of ${quoteAll(choices)}. Rename one.`,
  );
}
