// The grammar of expressions, from the operators that bind least to those that bind most.
import { CinderError } from '../../base/errors.js';
import { castTo } from '../functions/cast.js';
import { likeWith } from '../functions/like.js';
import { call, checkDepth, type Expr, literal } from '../tree.js';
import { callNamed } from './function-names.js';
import { readNumber, readString, readType } from './literals.js';
import { type Parser, readPrimary } from './primary.js';
import type { Tokens } from './tokens.js';

const LEVELS = [
  ['=', '==', '!=', '<>', '<=>', '<', '<=', '>', '>='],
  ['|'],
  ['^'],
  ['&'],
  ['+', '-', '||'],
  ['*', '/', '%', 'div'],
];
const SIGNS: Record<string, string> = { '-': 'unary -', '+': 'positive', '~': '~' };
const PREDICATES = ['between', 'in', 'like', 'ilike', 'rlike', 'regexp'];

const not = (expr: Expr): Expr => callNamed('not', [expr]);

/** Spark balances a chain of AND or OR, which shows in its name and keeps a long one shallow. */
function balanced(name: string, exprs: readonly Expr[]): Expr {
  if (exprs.length === 1) return exprs[0];
  const middle = Math.ceil(exprs.length / 2);
  return callNamed(name, [balanced(name, exprs.slice(0, middle)), balanced(name, exprs.slice(middle))]);
}

export class ExpressionParser implements Parser {
  #depth = 0;

  constructor(readonly tokens: Tokens) {}

  expression(): Expr {
    const alternatives: Expr[] = [];
    do {
      const conditions = [this.#negation()];
      while (this.tokens.accept('and')) conditions.push(this.#negation());
      alternatives.push(balanced('and', conditions));
    } while (this.tokens.accept('or'));
    return balanced('or', alternatives);
  }

  /** An expression with no AND, OR, NOT or predicate outside brackets, and no operator below `level`. */
  value(level = 0): Expr {
    checkDepth(this.#depth++);
    let expr = this.#signed();
    for (;;) {
      const symbol = this.tokens.peek().key;
      const found = LEVELS.findIndex((symbols) => symbols.includes(symbol));
      if (found < level) break;
      this.tokens.next();
      expr = callNamed(symbol, [expr, this.value(found + 1)]);
    }
    this.#depth--;
    return expr;
  }

  #negation(): Expr {
    let count = 0;
    while (this.tokens.accept('not', '!')) count++;
    let expr = this.#predicate(this.value());
    while (count-- > 0) expr = not(expr);
    return expr;
  }

  #predicate(subject: Expr): Expr {
    const { tokens } = this;
    if (tokens.accept('is')) return this.#is(subject);
    const isNegated = PREDICATES.includes(tokens.peek(1).key) && tokens.accept('not');
    const name = tokens.accept(...PREDICATES);
    if (!name) return subject;
    const expr =
      name === 'between'
        ? this.#between(subject)
        : name === 'in'
          ? this.#in(subject)
          : this.#match(name, subject);
    return isNegated ? not(expr) : expr;
  }

  #is(subject: Expr): Expr {
    const { tokens } = this;
    const isNegated = Boolean(tokens.accept('not'));
    const word = tokens.accept('null', 'unknown', 'true', 'false', 'distinct');
    if (!word) throw tokens.expected('NULL, TRUE, FALSE or DISTINCT FROM');
    if (word === 'null' || word === 'unknown')
      return callNamed(isNegated ? 'isnotnull' : 'isnull', [subject]);
    const isDistinct = word === 'distinct';
    if (isDistinct) tokens.expect('from');
    const same = callNamed('<=>', [
      subject,
      isDistinct ? this.value() : literal('boolean', Number(word === 'true')),
    ]);
    return isNegated === isDistinct ? same : not(same);
  }

  #between(subject: Expr): Expr {
    const low = this.value();
    this.tokens.expect('and');
    return callNamed('between', [subject, low, this.value()]);
  }

  #in(subject: Expr): Expr {
    this.tokens.expect('(');
    this.#depth++;
    const list = this.tokens.list(() => this.expression());
    this.#depth--;
    this.tokens.expect(')');
    return callNamed('in', [subject, ...list]);
  }

  #match(name: string, subject: Expr): Expr {
    const { tokens } = this;
    if (['any', 'some', 'all'].includes(tokens.peek().key) && tokens.peek(1).key === '(') {
      const reason = `LIKE ${tokens.peek().text} is not supported. Join several LIKEs with OR or AND.`;
      throw new CinderError('UNSUPPORTED', reason);
    }
    const operands = [subject, this.value()];
    if (name.startsWith('r')) return callNamed('rlike', operands);
    const escape = tokens.accept('escape') && readString(tokens);
    if (escape !== undefined && escape.length !== 1)
      throw tokens.error('ESCAPE takes one character', tokens.peek(-1));
    return call(name, likeWith(name === 'ilike', escape), operands);
  }

  #signed(): Expr {
    const { tokens } = this;
    const signs: string[] = [];
    for (let sign; (sign = tokens.accept('-', '+', '~'));) signs.push(sign);
    const isLiteral = signs.at(-1) === '-' && tokens.peek().kind === 'number';
    const operand = this.#suffixed(isLiteral ? readNumber(tokens, signs.pop()) : readPrimary(this));
    return signs.reduceRight((expr, sign) => callNamed(SIGNS[sign], [expr]), operand);
  }

  #suffixed(subject: Expr): Expr {
    const { tokens } = this;
    let expr = subject;
    for (let suffix; (suffix = tokens.accept('::', '['));) {
      expr =
        suffix === '::'
          ? call('cast', castTo(readType(tokens)), [expr])
          : callNamed('[]', [expr, this.value()]);
      if (suffix === '[') tokens.expect(']');
    }
    return expr;
  }
}
