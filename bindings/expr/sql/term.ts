import { CinderError } from '../../base/cinder-error.js';
import { checkLimit } from '../../base/limits.js';
import { quote } from '../../base/messages.js';
import type { SqlType } from '../../types/sql-type.js';
import { type Build, listed } from '../functions/definition.js';
import { definitionOf } from '../functions/index.js';
import { textOf } from '../values/cast.js';
import { constant, type Expression, type Value } from '../values/expression.js';
import { inTurn } from '../values/in-turn.js';

/** How many operators of a chain may hold one another. More run in turn, so a long sum is not a deep one. */
const LINKS_AT_ONCE = 8;

export interface Reference {
  readonly name: string;
  readonly table?: string;
}

export interface Compiled extends Expression {
  /** How Spark writes it, which names its column if there is no alias. */
  readonly text: string;
}

/** An expression as it was written, before the types of the columns are known. */
export interface Term {
  readonly depth: number;
  /** Set if it is nothing but a column. */
  readonly reference?: Reference;
  /** Set if it is a cast of a column, which keeps that column's name. */
  readonly castOf?: Reference;
  compile(resolve: (reference: Reference) => Expression): Compiled;
}

/** An operator and its right operand. */
export type Link = (left: Term) => Term;

export function checkDepth(depth: number): void {
  checkLimit(
    'nesting',
    depth,
    () => 'An expression is nested too deeply. Give its parts aliases, and use those.',
  );
}

export function column(reference: Reference): Term {
  return {
    depth: 0,
    reference,
    compile: (resolve) => ({ ...resolve(reference), text: reference.name }),
  };
}

export function literal(type: SqlType, value: Value, text = textOf(type)(value)): Term {
  return { depth: 0, compile: () => ({ ...constant(type, value), isLiteral: true, text }) };
}

/** `write` gives the text from that of the operands. */
export function operation(build: Build, operands: readonly Term[], write: (texts: string[]) => string): Term {
  const depth = 1 + operands.reduce((deepest, operand) => Math.max(deepest, operand.depth), 0);
  checkDepth(depth);

  const compile: Term['compile'] = (resolve) => {
    const compiled = operands.map((operand) => operand.compile(resolve));
    const texts = compiled.map((operand) => operand.text);
    try {
      const { rewrite = write, ...built } = build(compiled);
      return { ...built, text: rewrite(texts) };
    } catch (error) {
      throw inExpression(error, write(texts));
    }
  };
  return { depth, compile };
}

/** Operators that group from the left, as in `a + b - c`. */
export function chain(first: Term, links: readonly Link[]): Term {
  const joined = (left: Term, start: number): Term =>
    links.slice(start, start + LINKS_AT_ONCE).reduce((term, link) => link(term), left);
  const head = joined(first, 0);
  if (links.length <= LINKS_AT_ONCE) return head;

  let soFar: Compiled;
  const parts: Term[] = [];
  for (let start = LINKS_AT_ONCE; start < links.length; start += LINKS_AT_ONCE)
    parts.push(joined({ depth: 0, compile: () => soFar }, start));
  return {
    depth: parts.reduce((deepest, part) => Math.max(deepest, part.depth), head.depth),
    compile(resolve) {
      let compiled = head.compile(resolve);
      const steps = parts.map((part) => (last: Expression) => {
        soFar = { ...last, text: compiled.text };
        return (compiled = part.compile(resolve));
      });
      return { ...inTurn(compiled, steps), text: compiled.text };
    },
  };
}

export function inExpression(error: unknown, text: string): unknown {
  return error instanceof CinderError
    ? new CinderError(error.code, `In ${quote(text)}: ${error.message}`)
    : error;
}

export function call(name: string, given: readonly Term[], definition = definitionOf(name)): Term {
  const {
    arity: [least, most],
    build,
    defaults = [],
    label = name,
  } = definition;
  if (given.length < least || given.length > most) {
    const wanted = least === most ? least : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
    throw new CinderError(
      'UNSUPPORTED',
      `${name} takes ${wanted} argument(s) here, but was given ${given.length}.`,
    );
  }
  const added = defaults
    .slice(given.length - least)
    .map((value) => literal(typeof value === 'string' ? 'string' : 'int', value));
  const write = (texts: string[]): string =>
    typeof label === 'string' ? `${label}(${listed(texts)})` : label(...texts);
  return operation(build, [...given, ...added], write);
}
