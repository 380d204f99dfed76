// Spark's datetime patterns, matched against UTF-8 so that no string is made for a cell.
import { CinderError, quote } from '../../base/errors.js';
import { DAY_MILLISECONDS, startOfDay } from '../../types/js-values.js';
import { type Zone, zoneNamed } from './time-zones.js';

/** Milliseconds since 1970, or NaN if the bytes do not match. */
export type DateParser = (bytes: Uint8Array, start: number, end: number) => number;

/** Reads one part of a pattern from `at`, and gives where it ends, or -1. */
type Step = (bytes: Uint8Array, at: number, end: number) => number;

const MONTHS = 'january february march april may june july august september october november december';
const DAYS = 'monday tuesday wednesday thursday friday saturday sunday';
const TOKEN = /'(?:[^']|'')*'|([a-zA-Z])\1*|[^]/gu;
const [YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, MILLISECOND, HALF_DAY, WEEKDAY] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const NUMBER_FIELDS: Readonly<Record<string, number>> = {
  y: YEAR,
  M: MONTH,
  L: MONTH,
  d: DAY,
  H: HOUR,
  h: HOUR,
  m: MINUTE,
  s: SECOND,
  S: MILLISECOND,
};
const DEFAULTS = [1970, 1, 1, 0, 0, 0, 0, 0, 0];
/** The unit of a fraction of a second, by its number of digits. */
const NANOSECONDS = [1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1];
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_BEFORE_1970 = 719_528;

/** Days since 1970, or NaN if there is no such day. `Date.UTC` is slower, and takes 99 for 1999. */
function dayNumber(year: number, month: number, day: number): number {
  if (month < 1 || month > 12 || day < 1) return NaN;
  const leapDay = Number(year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0));
  const inYear = DAYS_BEFORE_MONTH[month - 1] + (month > 2 ? leapDay : 0) + day - 1;
  if (inYear >= DAYS_BEFORE_MONTH[month] + (month > 1 ? leapDay : 0)) return NaN;
  const earlierLeapDays = Math.ceil(year / 4) - Math.ceil(year / 100) + Math.ceil(year / 400);
  return year * 365 + earlierLeapDays + inYear - DAYS_BEFORE_1970;
}

/** What has been read of one cell. */
class Fields {
  readonly values = Float64Array.from(DEFAULTS);
  zone: Zone | undefined;
  private readonly zones = new Map<string, Zone | undefined>();

  number(field: number, minDigits: number, maxDigits: number, base = 0): Step {
    return (bytes, start, end) => {
      let value = 0;
      let at = start;
      for (; at < end && at - start < maxDigits && bytes[at] >= 0x30 && bytes[at] <= 0x39; at++)
        value = value * 10 + bytes[at] - 0x30;
      if (at - start < minDigits) return -1;
      // Spark keeps microseconds.
      this.values[field] =
        field === MILLISECOND ? Math.floor((value * NANOSECONDS[at - start]) / 1000) / 1000 : base + value;
      return at;
    };
  }

  /** Reads one of `names` in any case, and counts them from 1. */
  name(field: number, names: string, letters?: number): Step {
    const choices = names.split(' ').map((name) => new TextEncoder().encode(name.slice(0, letters)));
    return (bytes, at, end) => {
      const found = choices.findIndex(
        (name) => at + name.length <= end && name.every((byte, i) => (bytes[at + i] | 0x20) === byte),
      );
      if (found < 0) return -1;
      const next = at + choices[found].length;
      // America/Lima does not start with AM.
      if (field === HALF_DAY && next < end && bytes[next] > 0x60) return -1;
      this.values[field] = found + 1;
      return next;
    };
  }

  readonly zoneName: Step = (bytes, start, end) => {
    let at = start;
    let name = '';
    while (at < end && bytes[at] > 0x20 && at - start < 40) name += String.fromCharCode(bytes[at++]);
    if (name === '') return -1;
    // A region is costly to look up, and is the same in every case.
    if (name.includes('/')) name = name.toLowerCase();
    if (!this.zones.has(name)) this.zones.set(name, zoneNamed(name));
    this.zone = this.zones.get(name);
    return this.zone ? at : -1;
  };

  clear(): void {
    for (let field = 0; field < DEFAULTS.length; field++) this.values[field] = DEFAULTS[field];
    this.zone = undefined;
  }

  /** The local date and time as milliseconds in UTC, or NaN if there is no such day or time. */
  localTime(): number {
    const { values } = this;
    const half = values[HALF_DAY];
    if (values[HOUR] > (half ? 12 : 23) || values[MINUTE] > 59 || values[SECOND] > 59) return NaN;
    const hour = half ? (values[HOUR] % 12) + (half - 1) * 12 : values[HOUR];
    const time = ((hour * 60 + values[MINUTE]) * 60 + values[SECOND]) * 1000 + values[MILLISECOND];
    return dayNumber(values[YEAR] | 0, values[MONTH] | 0, values[DAY] | 0) * DAY_MILLISECONDS + time;
  }
}

function literal(text: string): Step {
  const wanted = new TextEncoder().encode(text);
  return (bytes, at, end) => {
    for (let i = 0; i < wanted.length; i++) if (bytes[at + i] !== wanted[i]) return -1;
    return at + wanted.length <= end ? at + wanted.length : -1;
  };
}

function letterStep(fields: Fields, token: string): Step | undefined {
  const [letter, count] = [token[0], token.length];
  const field = NUMBER_FIELDS[letter];
  if (letter === 'a') return fields.name(HALF_DAY, 'am pm');
  if ('XxZzVO'.includes(letter)) return fields.zoneName;
  if (letter === 'E') return fields.name(WEEKDAY, DAYS, count < 4 ? 3 : undefined);
  if (field === MONTH && count > 2) return fields.name(MONTH, MONTHS, count === 3 ? 3 : undefined);
  if (field === MILLISECOND) return count > 9 ? undefined : fields.number(field, 1, count);
  if (field === YEAR)
    return count === 2 ? fields.number(field, 2, 2, 2000) : fields.number(field, Math.min(count, 4), 4);
  return field === undefined || count > 2 ? undefined : fields.number(field, count, 2);
}

/** The steps up to the next `]`, as one. It takes its tokens off the list. */
function sequence(fields: Fields, tokens: string[], pattern: string): Step {
  const steps: Step[] = [];
  for (let token; (token = tokens.shift()) !== undefined && token !== ']';) {
    if (token === '[') {
      const optional = sequence(fields, tokens, pattern);
      steps.push((bytes, at, end) => (at === end ? at : Math.max(at, optional(bytes, at, end))));
      continue;
    }
    const quoted =
      token.length > 1 && token[0] === "'" ? token.slice(1, -1).replaceAll("''", "'") || "'" : token;
    const step = /^[a-z]/i.test(token) ? letterStep(fields, token) : literal(quoted);
    if (!step) {
      const reason = `The pattern ${quote(pattern)} has ${quote(token)}. Use y, M, d, E, H, h, a, m, s, S and X, as in "yyyy-MM-dd HH:mm:ss", and put other letters in single quotes.`;
      throw new CinderError('INVALID_ARGUMENT', reason);
    }
    steps.push(step);
  }
  return (bytes, at, end) => {
    for (let i = 0; i < steps.length && at >= 0; i++) at = steps[i](bytes, at, end);
    return at;
  };
}

/** `zone` is that of a cell which names none. Without it, the time of day and any zone are dropped. */
export function dateParser(pattern: string, zone: Zone | undefined): DateParser {
  const fields = new Fields();
  const read = sequence(fields, [...(pattern.match(TOKEN) ?? [])], pattern);
  return (bytes, start, end) => {
    fields.clear();
    const localTime = read(bytes, start, end) === end ? fields.localTime() : NaN;
    if (Number.isNaN(localTime)) return NaN;
    return zone ? (fields.zone ?? zone)(localTime) : startOfDay(localTime);
  };
}
