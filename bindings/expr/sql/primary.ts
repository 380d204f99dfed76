// What operators work on: literals, columns, calls, CASE and brackets.
import { NULL_TYPE, type SqlType } from '../../types/data-type.js';
import { castTo } from '../functions/cast.js';
import { caseOf, caseWhen } from '../functions/conditional.js';
import { call, columnReference, type Expr, literal } from '../tree.js';
import { callNamed, definitionOf } from './function-names.js';
import { PLAIN_TYPES, readNumber, readString, readType, readTypedLiteral } from './literals.js';
import type { Tokens } from './tokens.js';

/** The parser of whole expressions, which a primary one may hold. */
export interface Parser {
  readonly tokens: Tokens;
  expression(): Expr;
  value(): Expr;
}

function readCase(parser: Parser): Expr {
  const { tokens } = parser;
  const subject = tokens.peek().key === 'when' ? undefined : parser.expression();
  const operands: Expr[] = [];
  tokens.expect('when');
  do {
    operands.push(parser.expression());
    tokens.expect('then');
    operands.push(parser.expression());
  } while (tokens.accept('when'));
  if (tokens.accept('else')) operands.push(parser.expression());
  tokens.expect('end');
  return subject ? call('case', caseOf, [subject, ...operands]) : call('case', caseWhen, operands);
}

/** `trim([BOTH | LEADING | TRAILING] [characters] FROM text)`, or the plain form. */
function readTrim(parser: Parser): Expr {
  const { tokens } = parser;
  const side = [')', ','].includes(tokens.peek(1).key)
    ? undefined
    : tokens.accept('both', 'leading', 'trailing');
  const operands = tokens.peek().key === 'from' ? [] : tokens.list(() => parser.expression());
  if (side) tokens.expect('from');
  if (side || tokens.accept('from')) operands.push(parser.expression());
  return callNamed(side === 'leading' ? 'ltrim' : side === 'trailing' ? 'rtrim' : 'trim', operands);
}

/** What lies between a call's brackets. */
function readCall(parser: Parser, name: string): Expr {
  const { tokens } = parser;
  if (name === 'trim') return readTrim(parser);
  if (name === 'cast' || name === 'try_cast') {
    const operand = parser.expression();
    tokens.expect('as');
    return call(name, castTo(readType(tokens), name === 'try_cast'), [operand]);
  }
  const definition = PLAIN_TYPES.includes(name)
    ? { ...castTo(name as SqlType), label: ([text]: string[]) => text, keepsName: false }
    : definitionOf(name);
  if (tokens.peek().key === ')') return call(name, definition, []);
  const operands = tokens.list(() => (name === 'position' ? parser.value() : parser.expression()));
  if (name === 'position' && tokens.accept('in')) return callNamed('locate', [...operands, parser.value()]);
  if (!name.startsWith('substr') || !tokens.accept('from')) return call(name, definition, operands);
  operands.push(parser.value());
  if (tokens.accept('for')) operands.push(parser.value());
  return callNamed('substring', operands);
}

export function readPrimary(parser: Parser): Expr {
  const { tokens } = parser;
  const [{ kind, key }, following] = [tokens.peek(), tokens.peek(1)];
  const closed = (expr: Expr): Expr => {
    tokens.expect(')');
    return expr;
  };
  if (kind === 'number') return readNumber(tokens);
  if (kind === 'string') return literal('string', readString(tokens));
  if (tokens.accept('(')) return closed(parser.expression());
  if (tokens.accept('null')) return literal(NULL_TYPE, null, 'NULL');
  if (tokens.accept('true', 'false')) return literal('boolean', Number(key === 'true'));
  if (tokens.accept('case')) return readCase(parser);
  if (key === 'interval' && following.kind === 'number') return readTypedLiteral(tokens);
  if (kind === 'word' && following.kind === 'string') return readTypedLiteral(tokens);
  if (!tokens.isAtName || key === 'from') throw tokens.expected('an expression');
  const name = tokens.name();
  if (tokens.accept('(')) return closed(readCall(parser, name.toLowerCase()));
  return tokens.accept('.') ? columnReference(tokens.name(), name) : columnReference(name);
}
