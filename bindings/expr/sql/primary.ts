// What operators work on: literals, columns, calls, CASE and brackets.
import type { SqlType } from '../../types/sql-type.js';
import { caseOf, caseWhen } from '../functions/choices.js';
import { type Build, taking } from '../functions/definition.js';
import { definitionOf } from '../functions/index.js';
import { cast } from '../values/cast.js';
import { orNull } from '../values/expression.js';
import { PLAIN_TYPES, readNumber, readString, readType, readTypedLiteral } from './literals.js';
import type { ExpressionReader } from './operators.js';
import { call, column, literal, operation, type Term } from './term.js';

/** Spark's name for `CASE x WHEN` repeats x in every branch, so nested ones would have names of any length. */
const LONGEST_SUBJECT = 1000;

export function castTerm(operand: Term, type: SqlType, name = 'cast'): Term {
  const convert: Build = ([value]) => cast(value, type, name !== 'cast');
  const build: Build = name === 'cast' ? convert : (operands) => orNull(operands, convert);
  const term = operation(
    build,
    [operand],
    ([text]) => `${name.toUpperCase()}(${text} AS ${type.toUpperCase()})`,
  );
  return { ...term, castOf: operand.reference };
}

function writeCase(texts: readonly string[]): string {
  const keyword = (i: number): string => (i % 2 ? 'THEN' : i === texts.length - 1 ? 'ELSE' : 'WHEN');
  return `CASE ${texts.map((text, i) => `${keyword(i)} ${text}`).join(' ')} END`;
}

function writeCaseOf([subject, ...texts]: readonly string[]): string {
  const shown = subject.length > LONGEST_SUBJECT ? '…' : subject;
  return writeCase(
    texts.map((text, i) => (i % 2 === 0 && i < texts.length - 1 ? `(${shown} = ${text})` : text)),
  );
}

function readCase(reader: ExpressionReader): Term {
  const { tokens } = reader;
  const subject = tokens.peek().key === 'when' ? undefined : reader.expression();
  const operands: Term[] = [];
  tokens.expect('when');
  do {
    operands.push(reader.expression());
    tokens.expect('then');
    operands.push(reader.expression());
  } while (tokens.accept('when'));
  if (tokens.accept('else')) operands.push(reader.expression());
  tokens.expect('end');
  return subject
    ? operation(caseOf, [subject, ...operands], writeCaseOf)
    : operation(caseWhen, operands, writeCase);
}

/** `trim([BOTH | LEADING | TRAILING] [characters] FROM text)`, or the plain form. */
function readTrim(reader: ExpressionReader): Term {
  const { tokens } = reader;
  const side = [')', ','].includes(tokens.peek(1).key)
    ? undefined
    : tokens.accept('both', 'leading', 'trailing');
  const operands = tokens.peek().key === 'from' ? [] : tokens.list(() => reader.expression());
  if (side) tokens.expect('from');
  if (side || tokens.accept('from')) operands.push(reader.expression());
  return call(side === 'leading' ? 'ltrim' : side === 'trailing' ? 'rtrim' : 'trim', operands);
}

/** What lies between a call's brackets. */
function readCall(reader: ExpressionReader, name: string): Term {
  const { tokens } = reader;
  if (name === 'trim') return readTrim(reader);
  if (name === 'cast' || name === 'try_cast') {
    const operand = reader.expression();
    tokens.expect('as');
    return castTerm(operand, readType(tokens), name);
  }
  const definition = PLAIN_TYPES.includes(name)
    ? taking(
        1,
        1,
        ([value]) => cast(value, name as SqlType),
        (text) => text,
      )
    : definitionOf(name);
  if (tokens.peek().key === ')') return call(name, [], definition);
  const operands = tokens.list(() => (name === 'position' ? reader.value() : reader.expression()));
  if (name === 'position' && tokens.accept('in')) return call('locate', [...operands, reader.value()]);
  if (!name.startsWith('substr') || !tokens.accept('from')) return call(name, operands, definition);
  operands.push(reader.value());
  if (tokens.accept('for')) operands.push(reader.value());
  return call('substring', operands);
}

export function readPrimary(reader: ExpressionReader): Term {
  const { tokens } = reader;
  const [{ kind, key }, following] = [tokens.peek(), tokens.peek(1)];
  const closed = (term: Term): Term => {
    tokens.expect(')');
    return term;
  };
  if (kind === 'number') return readNumber(tokens);
  if (kind === 'string') return literal('string', readString(tokens));
  if (tokens.accept('(')) return closed(reader.expression());
  if (tokens.accept('null')) return literal('void', null, 'NULL');
  if (tokens.accept('true', 'false')) return literal('boolean', Number(key === 'true'));
  if (tokens.accept('case')) return readCase(reader);
  if (key === 'interval' && following.kind === 'number') return readTypedLiteral(tokens);
  if (kind === 'word' && following.kind === 'string') return readTypedLiteral(tokens);
  if (!tokens.isAtName || key === 'from') throw tokens.expected('an expression');
  const name = tokens.name();
  if (tokens.accept('(')) return closed(readCall(reader, name.toLowerCase()));
  return column(tokens.accept('.') ? { table: name, name: tokens.name() } : { name });
}
