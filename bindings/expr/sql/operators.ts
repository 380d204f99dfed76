// The grammar of expressions, from the operators that bind least to those that bind most.
import { CinderError } from '../../base/cinder-error.js';
import { definitionOf } from '../functions/index.js';
import { like } from '../functions/like.js';
import { readNumber, readString, readType } from './literals.js';
import { castTerm, readPrimary } from './primary.js';
import { call, chain, checkDepth, type Link, literal, operation, type Term } from './term.js';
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

const not = (term: Term): Term => call('not', [term]);

/** Spark balances a chain of AND or OR, which shows in its name and keeps a long one shallow. */
function balanced(name: string, terms: readonly Term[]): Term {
  if (terms.length === 1) return terms[0];
  const middle = Math.ceil(terms.length / 2);
  return call(name, [balanced(name, terms.slice(0, middle)), balanced(name, terms.slice(middle))]);
}

function binary(symbol: string, operands: Term[]): Term {
  if (symbol === '!=' || symbol === '<>') return not(call('=', operands));
  return call(symbol === '==' ? '=' : symbol === '||' ? 'concat' : symbol, operands);
}

export class ExpressionReader {
  #depth = 0;

  constructor(readonly tokens: Tokens) {}

  expression(): Term {
    const alternatives: Term[] = [];
    do {
      const conditions = [this.#negation()];
      while (this.tokens.accept('and')) conditions.push(this.#negation());
      alternatives.push(balanced('and', conditions));
    } while (this.tokens.accept('or'));
    return balanced('or', alternatives);
  }

  /** An expression with no AND, OR, NOT or predicate outside brackets, and no operator below `level`. */
  value(level = 0): Term {
    checkDepth(this.#depth++);
    const first = this.#signed();
    const links: Link[] = [];
    for (;;) {
      const symbol = this.tokens.peek().key;
      const found = LEVELS.findIndex((symbols) => symbols.includes(symbol));
      if (found < level) break;
      this.tokens.next();
      const right = this.value(found + 1);
      links.push((left) => binary(symbol, [left, right]));
    }
    this.#depth--;
    return chain(first, links);
  }

  #negation(): Term {
    let count = 0;
    while (this.tokens.accept('not', '!')) count++;
    let term = this.#predicate(this.value());
    while (count-- > 0) term = not(term);
    return term;
  }

  #predicate(subject: Term): Term {
    const { tokens } = this;
    if (tokens.accept('is')) return this.#is(subject);
    const isNegated = PREDICATES.includes(tokens.peek(1).key) && tokens.accept('not');
    const name = tokens.accept(...PREDICATES);
    if (!name) return subject;
    const term =
      name === 'between'
        ? this.#between(subject)
        : name === 'in'
          ? this.#in(subject)
          : this.#match(name, subject);
    return isNegated ? not(term) : term;
  }

  #is(subject: Term): Term {
    const { tokens } = this;
    const isNegated = Boolean(tokens.accept('not'));
    const word = tokens.accept('null', 'unknown', 'true', 'false', 'distinct');
    if (!word) throw tokens.expected('NULL, TRUE, FALSE or DISTINCT FROM');
    if (word === 'null' || word === 'unknown') return call(isNegated ? 'isnotnull' : 'isnull', [subject]);
    const isDistinct = word === 'distinct';
    if (isDistinct) tokens.expect('from');
    const same = call('<=>', [
      subject,
      isDistinct ? this.value() : literal('boolean', Number(word === 'true')),
    ]);
    return isNegated === isDistinct ? same : not(same);
  }

  #between(subject: Term): Term {
    const low = this.value();
    this.tokens.expect('and');
    return call('between', [subject, low, this.value()]);
  }

  #in(subject: Term): Term {
    this.tokens.expect('(');
    this.#depth++;
    const list = this.tokens.list(() => this.expression());
    this.#depth--;
    this.tokens.expect(')');
    return operation(
      definitionOf('in').build,
      [subject, ...list],
      ([first, ...items]) => `(${first} IN (${items.join(', ')}))`,
    );
  }

  #match(name: string, subject: Term): Term {
    const { tokens } = this;
    if (['any', 'some', 'all'].includes(tokens.peek().key) && tokens.peek(1).key === '(')
      throw new CinderError(
        'UNSUPPORTED',
        `LIKE ${tokens.peek().text} is not supported. Join several LIKEs with OR or AND.`,
      );
    const operands = [subject, this.value()];
    if (name.startsWith('r')) return call('rlike', operands);
    const escape = tokens.accept('escape') && readString(tokens);
    if (escape !== undefined && escape.length !== 1)
      throw tokens.error('ESCAPE takes one character', tokens.peek(-1));
    return call(name, operands, like(name === 'ilike', escape));
  }

  #signed(): Term {
    const { tokens } = this;
    const signs: string[] = [];
    for (let sign; (sign = tokens.accept('-', '+', '~'));) signs.push(sign);
    const isLiteral = signs.at(-1) === '-' && tokens.peek().kind === 'number';
    const operand = this.#suffixed(isLiteral ? readNumber(tokens, signs.pop()) : readPrimary(this));
    return signs.reduceRight((term, sign) => call(SIGNS[sign], [term]), operand);
  }

  #suffixed(subject: Term): Term {
    const { tokens } = this;
    let term = subject;
    for (let suffix; (suffix = tokens.accept('::', '['));) {
      term = suffix === '::' ? castTerm(term, readType(tokens)) : call('[]', [term, this.value()]);
      if (suffix === '[') tokens.expect(']');
    }
    return term;
  }
}
