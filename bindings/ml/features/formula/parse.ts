import { CinderError, quote } from '../../../base/errors.js';
import { checkLimit } from '../../../base/limits.js';
import { cross, DOT, Expansion, interact, negate, power, type Term, type Terms } from './terms.js';

const NAME = /(?:[a-z]|\.[a-z_])[\w.]*/iy;
const INTERCEPT = /[01]/y;
const DEGREE = /[1-9]\d*/y;

/** From the loosest operator to the tightest: `~`, then `+` and `-`, `*`, `:` and `^`. */
class Parser {
  private position = 0;
  private depth = 0;
  private readonly expansion: Expansion;

  constructor(private readonly text: string) {
    this.expansion = new Expansion(text.length);
  }

  formula(): { label: string; terms: Terms } {
    const label = this.#take(NAME) ?? '';
    this.#expect('~', label ? '~' : "the response's column or ~");
    const terms = this.#sum();
    if (this.position < this.text.length) this.#fail('one of + - * : ^');
    return { label, terms };
  }

  #sum(): Terms {
    const terms: Term[] = [];
    for (let sign: string | undefined = '+'; sign; sign = this.#take('+') ?? this.#take('-')) {
      const next = this.#crossing();
      for (const term of sign === '-' ? negate(next) : next) terms.push(term);
    }
    return terms;
  }

  #crossing(): Terms {
    let terms = this.#interaction();
    while (this.#take('*')) terms = cross(terms, this.#interaction(), this.expansion);
    return terms;
  }

  #interaction(): Terms {
    const operands = [this.#power()];
    while (this.#take(':')) operands.push(this.#power());
    return interact(operands, this.expansion);
  }

  #power(): Terms {
    const base = this.#operand();
    if (!this.#take('^')) return base;
    return power(base, Number(this.#expect(DEGREE, 'a whole power of at least 1')), this.expansion);
  }

  #operand(): Terms {
    const digit = this.#take(INTERCEPT);
    if (digit) return [{ factors: [], intercept: digit === '1' }];
    const name = this.#take(NAME) ?? this.#take(DOT);
    if (name) return [{ factors: [name] }];
    this.#expect('(', 'a column, a dot, 0, 1 or (');
    checkLimit('nesting', ++this.depth, () => "The formula's brackets are nested too deeply.");
    const terms = this.#sum();
    this.#expect(')', ')');
    this.depth--;
    return terms;
  }

  /** Passes over spaces, and then over the token if it is next. */
  #take(token: string | RegExp): string | undefined {
    while (/[ \t-\r]/.test(this.text.charAt(this.position))) this.position++;
    let found: string | undefined;
    if (typeof token === 'string') found = this.text.startsWith(token, this.position) ? token : undefined;
    else {
      token.lastIndex = this.position;
      found = token.exec(this.text)?.[0];
    }
    this.position += found?.length ?? 0;
    return found;
  }

  #expect(token: string | RegExp, expected: string): string {
    return this.#take(token) ?? this.#fail(expected);
  }

  #fail(expected: string): never {
    const rest = this.text.slice(this.position);
    const reason =
      `The formula needs ${expected} at character ${this.position + 1}, where it ${rest ? `has ${quote(rest)}` : 'ends'}. ` +
      "Write it like 'y ~ a + b:c', and rename any column with more than ASCII letters, digits, dots and _ in its name.";
    throw new CinderError('INVALID_PARAM', reason);
  }
}

/** The response's column, which is '' if there is none, and the terms to the right of `~`. */
export function parseFormula(text: string): { label: string; terms: Terms } {
  return new Parser(text).formula();
}
