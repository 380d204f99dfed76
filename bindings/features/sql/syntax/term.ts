import { CinderError } from '../../../errors/cinder-error.js';
import { quote } from '../../../errors/wording.js';
import type { Build } from '../functions/definition.js';
import { definitionOf } from '../functions/index.js';
import { textOf } from '../values/cast.js';
import { constant, type Expression, type Value } from '../values/expression.js';
import type { SqlType } from '../values/types.js';

const DEEPEST = 500;
const MOST_OPERATIONS = 500_000;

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
  /** The operations that one row may cost. */
  readonly size: number;
  /** Set if it is nothing but a column. */
  readonly reference?: Reference;
  /** Set if it is a cast of a column, which keeps that column's name. */
  readonly castOf?: Reference;
  compile(resolve: (reference: Reference) => Expression): Compiled;
}

export function checkSize(depth: number, size = 0): void {
  if (depth <= DEEPEST && size <= MOST_OPERATIONS) return;
  const fault =
    depth > DEEPEST ? `is nested more than ${DEEPEST} deep` : `has more than ${MOST_OPERATIONS} operations`;
  throw new CinderError('TOO_LARGE', `An expression ${fault}. Give its parts aliases, and use those.`);
}

export function column(reference: Reference): Term {
  return {
    depth: 0,
    size: 1,
    reference,
    compile: (resolve) => ({ ...resolve(reference), text: reference.name }),
  };
}

export function literal(type: SqlType, value: Value, text = textOf(type)(value)): Term {
  return { depth: 0, size: 1, compile: () => ({ ...constant(type, value), isLiteral: true, text }) };
}

/** `write` gives the text from that of the operands. `uses` is how often each may be evaluated. */
export function operation(
  build: Build,
  operands: readonly Term[],
  write: (texts: string[]) => string,
  uses = 1,
): Term {
  const depth = 1 + operands.reduce((deepest, operand) => Math.max(deepest, operand.depth), 0);
  const size = 1 + uses * operands.reduce((total, operand) => total + operand.size, 0);
  checkSize(depth, size);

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
  return { depth, size, compile };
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
    typeof label === 'string' ? `${label}(${texts.join(', ')})` : label(...texts);
  return operation(build, [...given, ...added], write, name === 'between' || name === 'nullif' ? 2 : 1);
}
