import { CinderError } from '../../errors/cinder-error.js';
import { quote } from '../../errors/wording.js';
import { checkTermCount, cross, DOT, interact, negate, power, type Term, type Terms } from './terms.js';

const NAME = /(?:[a-z]|\.[a-z_])[\w.]*/iy;
const INTERCEPT = /[01]/y;
const DEGREE = /[1-9]\d*/y;
const DEEPEST_BRACKETS = 64;

/** From the loosest operator to the tightest: `~`, then `+` and `-`, `*`, `:` and `^`. */
class Parser {
  private position = 0;
  private depth = 0;

  constructor(private readonly text: string) {}

  formula(): { label: string; terms: Terms } {
    const label = this.take(NAME) ?? '';
    this.expect('~', label ? '~' : "the response's column or ~");
    const terms = this.sum();
    if (this.position < this.text.length) this.fail('one of + - * : ^');
    return { label, terms };
  }

  private sum(): Terms {
    const terms: Term[] = [];
    for (let sign: string | undefined = '+'; sign; sign = this.take('+') ?? this.take('-')) {
      const next = this.crossing();
      for (const term of sign === '-' ? negate(next) : next) checkTermCount(terms.push(term));
    }
    return terms;
  }

  private crossing(): Terms {
    let terms = this.interaction();
    while (this.take('*')) terms = cross(terms, this.interaction());
    return terms;
  }

  private interaction(): Terms {
    let terms = this.power();
    while (this.take(':')) terms = interact(terms, this.power());
    return terms;
  }

  private power(): Terms {
    const base = this.operand();
    return this.take('^') ? power(base, Number(this.expect(DEGREE, 'a whole power of at least 1'))) : base;
  }

  private operand(): Terms {
    const digit = this.take(INTERCEPT);
    if (digit) return [{ factors: [], intercept: digit === '1' }];
    const name = this.take(NAME) ?? this.take(DOT);
    if (name) return [{ factors: [name] }];
    if (++this.depth > DEEPEST_BRACKETS) this.fail('fewer nested brackets');
    this.expect('(', 'a column, a dot, 0, 1 or (');
    const terms = this.sum();
    this.expect(')', ')');
    this.depth--;
    return terms;
  }

  /** Passes over spaces, and then over the token if it is next. */
  private take(token: string | RegExp): string | undefined {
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

  private expect(token: string | RegExp, expected: string): string {
    return this.take(token) ?? this.fail(expected);
  }

  private fail(expected: string): never {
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
