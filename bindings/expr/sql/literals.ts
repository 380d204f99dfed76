import { CinderError, quote } from '../../base/errors.js';
import { formatterFor } from '../../types/cast.js';
import { decimal, MAX_PRECISION, type SqlType } from '../../types/data-type.js';
import { formatDecimal, parseDecimal, rangeOf, rescale, withExponent } from '../../types/decimal.js';
import { parseDatetime, refuseSpecialDate } from '../../types/parse-text.js';
import type { Mode } from '../mode.js';
import { type Expr, literal } from '../tree.js';
import type { Tokens } from './tokens.js';

/** `\%` and `\_` keep their backslashes, for LIKE. */
const ESCAPES: Record<string, string> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};
const ESCAPE = /\\(u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[01][0-7]{2}|.)|''|""/gs;

/** Spark 3 takes a doubled quote as the end of one string and the start of the next. */
function unquote(text: string, { isLegacy }: Mode): string {
  if (/^r/i.test(text)) return text.slice(2, -1);
  return text.slice(1, -1).replace(ESCAPE, (found, code?: string) => {
    if (code === undefined) return found[0] !== text[0] ? found : isLegacy ? '' : found[0];
    if (code.length === 1) return ESCAPES[code] ?? code;
    return String.fromCodePoint(code.length === 3 ? parseInt(code, 8) : parseInt(code.slice(1), 16));
  });
}

/** Strings that follow one another are one string. */
export function readString(tokens: Tokens): string {
  if (tokens.peek().kind !== 'string') throw tokens.expected('a string');
  let text = '';
  while (tokens.peek().kind === 'string') text += unquote(tokens.next().text, tokens.mode);
  return text;
}

function unsupportedType(name: string): CinderError {
  const reason = `The type ${quote(name)} is not supported. Use INT, BIGINT, FLOAT, DOUBLE, DECIMAL, BOOLEAN, STRING, DATE or TIMESTAMP.`;
  return new CinderError('UNSUPPORTED', reason);
}

/** A number with a point is a decimal, and one with an exponent is a double. */
export function readNumber(tokens: Tokens, sign = ''): Expr {
  const token = tokens.next();
  const [, number, suffix] = /^(.*?)(bd|[dflsy])?$/.exec(sign + token.key)!;
  const outOfRange = (): CinderError => tokens.error('The number does not fit its type', token);
  if (suffix === 's' || suffix === 'y') throw unsupportedType(suffix === 's' ? 'smallint' : 'tinyint');
  if (suffix === 'd' || suffix === 'f' || (!suffix && number.includes('e'))) {
    const value = suffix === 'f' ? Math.fround(Number(number)) : Number(number);
    if (!Number.isFinite(value)) throw outOfRange();
    return literal(suffix === 'f' ? 'float' : 'double', value);
  }
  const [written, writtenScale] = parseDecimal(number);
  for (const type of suffix === 'bd' || /[.e]/.test(number)
    ? []
    : (['int', 'bigint'] as const).slice(suffix ? 1 : 0)) {
    const [least, greatest] = rangeOf(type);
    if (written >= least && written <= greatest) return literal(type, written);
  }
  const scale = Math.max(writtenScale, 0);
  const digits = rescale(written, scale - writtenScale);
  const { length } = String(digits).replace('-', '');
  if (suffix === 'l' || Math.max(length, scale) > MAX_PRECISION) throw outOfRange();
  return literal(
    decimal(Math.max(length - scale, 0), scale),
    digits,
    withExponent(formatDecimal(digits, scale)),
  );
}

export function readType(tokens: Tokens): SqlType {
  const name = tokens.name().toLowerCase();
  if (!['decimal', 'dec', 'numeric'].includes(name)) return plainType(name);
  if (!tokens.accept('(')) return decimal(10, 0);
  const [precision, scale = 0, extra] = tokens.list(() => Number(/^\d+$/.exec(tokens.next().text)?.[0]));
  if (!(precision > 0 && precision <= MAX_PRECISION && scale <= precision) || extra !== undefined)
    throw tokens.error(`A decimal takes a precision from 1 to ${MAX_PRECISION}, and a scale no greater`);
  tokens.expect(')');
  return decimal(precision - scale, scale);
}

export const PLAIN_TYPES = ['int', 'bigint', 'float', 'double', 'boolean', 'string', 'date', 'timestamp'];

function plainType(name: string): SqlType {
  const type = name === 'integer' ? 'int' : name === 'long' ? 'bigint' : name === 'real' ? 'float' : name;
  if (!PLAIN_TYPES.includes(type)) throw unsupportedType(name);
  return type as SqlType;
}

/** Such as `DATE '2024-01-31'`. */
export function readTypedLiteral(tokens: Tokens): Expr {
  const token = tokens.next();
  const type = token.key;
  if (type !== 'date' && type !== 'timestamp') {
    const reason = `A literal of type ${quote(token.text)} is not supported: only DATE and TIMESTAMP are.`;
    throw new CinderError('UNSUPPORTED', reason);
  }
  const text = readString(tokens);
  refuseSpecialDate(text);
  const value = parseDatetime(text, type === 'timestamp');
  if (value === undefined) throw tokens.error(`This is not a valid ${type}`, token);
  return literal(type, value, `${type.toUpperCase()} '${formatterFor(type)(value)}'`);
}
