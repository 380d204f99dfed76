// An expression as it was written, before the types of its columns are known.
import { CinderError } from '../base/errors.js';
import { checkLimit } from '../base/limits.js';
import { formatterFor, type SqlValue } from '../types/cast.js';
import type { SqlType } from '../types/data-type.js';
import type { FunctionDefinition } from './functions/definition.js';

export interface ColumnReference {
  readonly kind: 'column';
  readonly name: string;
  readonly table?: string;
}

export interface Literal {
  readonly kind: 'literal';
  readonly type: SqlType;
  readonly value: SqlValue;
  /** How Spark writes it in a column's name. */
  readonly text: string;
}

export interface Call {
  readonly kind: 'call';
  /** The name that it was called by, which may be one of several. */
  readonly name: string;
  readonly definition: FunctionDefinition;
  readonly operands: readonly Expr[];
  /** How many operators end here in a chain such as `a + b - c`. It is 0 for any other call. */
  readonly chainLength: number;
  /** How deep its evaluation goes: in all, and within the last group of its chain. */
  readonly depth: number;
  readonly groupDepth: number;
}

export type Expr = ColumnReference | Literal | Call;

/** A chain's operators are evaluated in groups of this many, one after another, so a long sum is not a deep one. */
export const CHAIN_GROUP = 8;

export function checkDepth(depth: number): void {
  checkLimit(
    'nesting',
    depth,
    () => 'An expression is nested too deeply. Give its parts aliases, and use those.',
  );
}

export function columnReference(name: string, table?: string): ColumnReference {
  return { kind: 'column', name, table };
}

export function literal(type: SqlType, value: SqlValue, text = formatterFor(type)(value)): Literal {
  return { kind: 'literal', type, value, text };
}

const depthOf = (expr: Expr): number => (expr.kind === 'call' ? expr.depth : 0);

export function call(name: string, definition: FunctionDefinition, given: readonly Expr[]): Call {
  const { arity, defaults = [] } = definition;
  const [least, most] = arity;
  if (given.length < least || given.length > most) {
    const wanted = least === most ? least : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
    const reason = `${name} takes ${wanted} argument(s) here, but was given ${given.length}.`;
    throw new CinderError('UNSUPPORTED', reason);
  }
  const added = defaults
    .slice(given.length - least)
    .map((value) => literal(typeof value === 'string' ? 'string' : 'int', value));
  const operands = [...given, ...added];
  const [left, right] = operands;
  const before = definition.isInfix && left.kind === 'call' && left.chainLength > 0 ? left : undefined;
  const groupDepth = before
    ? 1 + Math.max(before.chainLength % CHAIN_GROUP === 0 ? 0 : before.groupDepth, depthOf(right))
    : 1 + operands.reduce((deepest, operand) => Math.max(deepest, depthOf(operand)), 0);
  const depth = Math.max(groupDepth, before?.depth ?? 0);
  checkDepth(depth);
  const chainLength = definition.isInfix ? 1 + (before?.chainLength ?? 0) : 0;
  return { kind: 'call', name, definition, operands, chainLength, depth, groupDepth };
}
