import { CinderError, quote } from '../../base/errors.js';
import { ANSI_MODE } from '../mode.js';
import type { Expr } from '../tree.js';
import { notRowWise } from './function-names.js';
import { ExpressionParser } from './operators.js';
import { Tokens } from './tokens.js';

const TABLE = '__THIS__';
const JOIN = /^(,|join|inner|left|right|full|cross|natural|semi|anti)$/;
const CLAUSE =
  /^(group|order|sort|cluster|distribute|having|limit|offset|union|intersect|except|minus|window|qualify|lateral|pivot|unpivot|tablesample)$/;

/** `*`, with the names that it leaves out. */
export interface Star {
  readonly table?: string;
  readonly except: readonly string[];
}

export interface Selected {
  readonly expr: Expr;
  readonly alias?: string;
}

export interface Statement {
  readonly items: readonly (Star | Selected)[];
  /** The table's alias, or else its name. */
  readonly table: string;
  readonly condition?: Expr;
  /** From `|> SET`, which replaces columns where they stand. */
  readonly assignments: readonly { readonly name: string; readonly expr: Expr }[];
}

/** These are looked for first, so that the error names them and not some detail inside them. */
function refuseNested({ all }: Tokens): void {
  all.forEach(({ key }, i) => {
    const [before, after] = [all[i - 1]?.key, all[i + 1]?.key];
    if (key === 'with' && i === 0) throw notRowWise('WITH');
    if (key === 'select' && before === '(') throw notRowWise('A subquery');
    if (key === 'over' && before === ')' && after !== ',' && after !== 'from')
      throw notRowWise('A window (OVER)');
    if (key === 'distinct' && before === 'select') throw notRowWise('DISTINCT');
  });
}

function refuseClause(tokens: Tokens): void {
  const { key } = tokens.peek();
  if (JOIN.test(key)) throw notRowWise('A join (JOIN)');
  if (CLAUSE.test(key)) throw notRowWise(key.toUpperCase() + (tokens.peek(1).key === 'by' ? ' BY' : ''));
}

function readAlias(tokens: Tokens, nextKeyword: string): string | undefined {
  return tokens.accept('as') || (tokens.isAtName && tokens.peek().key !== nextKeyword)
    ? tokens.name()
    : undefined;
}

function readItem(tokens: Tokens): Star | Selected {
  const table = tokens.peek(1).key === '.' && tokens.peek(2).key === '*' ? tokens.name() : undefined;
  if (table !== undefined) tokens.next();
  if (!tokens.accept('*'))
    return { expr: new ExpressionParser(tokens).expression(), alias: readAlias(tokens, 'from') };
  if (!tokens.accept('except')) return { table, except: [] };
  tokens.expect('(');
  const except = tokens.list(() => tokens.name());
  tokens.expect(')');
  return { table, except };
}

function readAssignments(tokens: Tokens): Statement['assignments'] {
  const assignments = [];
  while (tokens.accept('|>')) {
    if (!tokens.accept('set')) {
      const reason = `The pipe operator ${quote(tokens.peek().text)} is not supported: only SET is.`;
      throw new CinderError('UNSUPPORTED', reason);
    }
    do {
      const name = tokens.name();
      tokens.expect('=');
      assignments.push({ name, expr: new ExpressionParser(tokens).expression() });
    } while (tokens.accept(','));
  }
  return assignments;
}

/** Reads a statement, and refuses all that can be refused without knowing the columns. */
export function parseStatement(text: string, mode = ANSI_MODE): Statement {
  const variable = /\$\{[^\s$}]+\}/.exec(text);
  // Spark substitutes its settings for these, even inside a string.
  if (variable) {
    const reason = `The variable ${quote(variable[0])} is not supported. Write its value.`;
    throw new CinderError('UNSUPPORTED', reason);
  }
  const tokens = new Tokens(text, mode);
  refuseNested(tokens);
  tokens.expect('select');
  if (![',', 'from'].includes(tokens.peek(1).key)) tokens.accept('all');
  const items = tokens.list(() => readItem(tokens));
  tokens.expect('from');
  const source = tokens.name();
  if (source !== TABLE)
    throw new CinderError('INVALID_PARAM', `There is no table ${quote(source)}. Write FROM ${TABLE}.`);
  refuseClause(tokens);
  const table = readAlias(tokens, 'where') ?? TABLE;
  const condition = tokens.accept('where') ? new ExpressionParser(tokens).expression() : undefined;
  refuseClause(tokens);
  const assignments = readAssignments(tokens);
  while (tokens.accept(';'));
  if (tokens.peek().kind !== 'end') throw tokens.expected('nothing more');
  return { items, table, condition, assignments };
}
