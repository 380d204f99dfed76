import { holdsAt } from '../../base/bytes.js';
import { CinderError, quote } from '../../base/errors.js';
import { readUtf8, SPACE } from '../../base/utf8.js';
import { checkNesting } from '../table-limits.js';
import { CARRIAGE_RETURN, LINE_FEED } from '../text/lines.js';
import { LOWER_E, MINUS, PLUS, POINT, ZERO } from '../text/parse-double.js';

/** What a value is. Each is a bit, so that one number holds all of those that a column has. */
export const Kind = {
  null: 0,
  boolean: 1,
  integer: 2,
  double: 4,
  string: 8,
  emptyString: 16,
  /** `"NaN"` and the infinities in quotes, which is how Spark writes them. */
  quotedDouble: 32,
  array: 64,
  object: 128,
} as const;
export const STRINGS = Kind.string | Kind.emptyString | Kind.quotedDouble;

export const [COMMA, BACKSLASH] = [0x2c, 0x5c];
export const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE] = [0x5b, 0x5d, 0x7b];
const [QUOTE, APOSTROPHE, COLON, CLOSE_BRACE] = [0x22, 0x27, 0x3a, 0x7d];
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const NOT_FINITE = ['NaN', 'Infinity', '-Infinity'];
const WORDS: readonly (readonly [string, number])[] = [
  ['null', Kind.null],
  ['true', Kind.boolean],
  ['false', Kind.boolean],
  ...NOT_FINITE.map((word) => [word, Kind.double] as const),
];
const ESCAPED: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/** The text of a string that the scanner has validated, given with its quotes. */
export function stringAt(bytes: Uint8Array, start: number, end: number): string {
  return readUtf8(bytes, start + 1, end - 1).replace(/\\(u.{4}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPED[code] ?? code),
  );
}

/**
 * A validating JSON tokenizer that makes no values. `JSON.parse` would lose the digits of a long
 * integer, and the difference between 1 and 1.0. It also takes single quotes, NaN and Infinity, as Spark does,
 * and a trailing comma.
 */
export class Scanner {
  /** The next byte to read. After an error, it is where the error lies. */
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** Skips white space, and gives the byte after it. */
  peek(): number | undefined {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] <= SPACE) this.at++;
    return bytes[this.at];
  }

  /** Consumes one value, which lies within `depth` arrays and objects, and gives its kind. */
  value(depth = 0): number {
    const first = this.peek();
    if (first === QUOTE || first === APOSTROPHE) return this.#string();
    if (first !== OPEN_BRACE && first !== OPEN_BRACKET) return this.#number() || this.#word();
    checkNesting(depth + 1);
    for (let more = this.open(); more; more = this.next(first)) {
      if (first === OPEN_BRACE) this.key();
      this.value(depth + 1);
    }
    return first === OPEN_BRACE ? Kind.object : Kind.array;
  }

  /** Enters the array or object that starts here. False if it is empty, and so has been consumed. */
  open(): boolean {
    const close = this.bytes[this.at++] === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET;
    return !this.accept(close);
  }

  /** Moves to the next item of what `opener` began. False if there is none, and the end has been consumed. */
  next(opener: number): boolean {
    const hasComma = this.accept(COMMA);
    if (this.accept(opener === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET)) return false;
    if (hasComma) return true;
    throw this.expected(`a comma or ${opener === OPEN_BRACE ? '}' : ']'}`);
  }

  /** Consumes a member's name and its colon, and gives where the name ends. */
  key(): number {
    const first = this.peek();
    if (first !== QUOTE && first !== APOSTROPHE) throw this.expected('a name in quotes');
    this.#string();
    const end = this.at;
    if (!this.accept(COLON)) throw this.expected('a colon');
    return end;
  }

  /** Skips white space, comment lines, and the byte-order marks of joined files. Gives the byte after them. */
  peekRecord(): number | undefined {
    const { bytes } = this;
    for (let byte; (byte = this.peek()) !== OPEN_BRACE;) {
      if (holdsAt(bytes, this.at, BYTE_ORDER_MARK)) this.at += BYTE_ORDER_MARK.length;
      else if (holdsAt(bytes, this.at, '//') || holdsAt(bytes, this.at, '#')) {
        while (this.at < bytes.length && bytes[this.at] !== LINE_FEED && bytes[this.at] !== CARRIAGE_RETURN)
          this.at++;
      } else return byte;
    }
    return OPEN_BRACE;
  }

  accept(byte: number): boolean {
    const isNext = this.peek() === byte;
    if (isNext) this.at++;
    return isNext;
  }

  expected(what: string): CinderError {
    const [rest] = readUtf8(this.bytes, this.at, this.at + 24).split(/[\r\n]/);
    const found = rest ? quote(rest) : `the end of the ${this.at < this.bytes.length ? 'line' : 'text'}`;
    return new CinderError('MALFORMED_INPUT', `Expected ${what}, but found ${found}.`);
  }

  #string(): number {
    const { bytes } = this;
    const mark = bytes[this.at];
    const start = this.at + 1;
    let at = start;
    for (let byte; (byte = bytes[at]) !== mark; at++) {
      if (byte === BACKSLASH) at = this.#escape(at);
      else if (byte === LINE_FEED || at >= bytes.length) {
        this.at = at;
        throw this.expected('a closing quote');
      }
    }
    this.at = at + 1;
    if (at === start) return Kind.emptyString;
    for (const word of NOT_FINITE)
      if (at - start === word.length && holdsAt(bytes, start, word)) return Kind.quotedDouble;
    return Kind.string;
  }

  /** Gives where the letter after a backslash is. */
  #escape(at: number): number {
    const letter = String.fromCharCode(this.bytes[at + 1]);
    if ('"\'\\/bfnrt'.includes(letter)) return at + 1;
    if (letter === 'u' && /^[\da-f]{4}/i.test(String.fromCharCode(...this.bytes.subarray(at + 2, at + 6))))
      return at + 1;
    this.at = at;
    throw this.expected('an escape such as \\n, \\\\ or \\u00e9');
  }

  /** Gives 0, and stays put, if no number starts here. */
  #number(): number {
    const { bytes } = this;
    const first = bytes[this.at] === MINUS ? this.at + 1 : this.at;
    const whole = this.#digitsFrom(first);
    if (whole === first) return 0;
    if (bytes[first] === ZERO && whole > first + 1) throw this.expected('a number with no leading zero');
    let end = whole;
    if (bytes[end] === POINT) end = this.#requireDigits(end + 1);
    if ((bytes[end] | 0x20) === LOWER_E) {
      end = this.#requireDigits(bytes[end + 1] === MINUS || bytes[end + 1] === PLUS ? end + 2 : end + 1);
    }
    this.at = end;
    return end === whole ? Kind.integer : Kind.double;
  }

  #digitsFrom(start: number): number {
    const { bytes } = this;
    let at = start;
    while (bytes[at] >= ZERO && bytes[at] <= ZERO + 9) at++;
    return at;
  }

  #requireDigits(start: number): number {
    const end = this.#digitsFrom(start);
    if (end === start) throw this.expected('a number');
    return end;
  }

  #word(): number {
    for (const [word, kind] of WORDS) {
      if (!holdsAt(this.bytes, this.at, word)) continue;
      this.at += word.length;
      return kind;
    }
    throw this.expected('a JSON value');
  }
}
