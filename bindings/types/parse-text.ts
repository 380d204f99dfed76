// Text as Spark's casts read it. Malformed text gives `undefined`, and text that only Spark can read is refused.
import { CinderError, quote } from '../base/errors.js';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Takes spaces and control characters off the ends. Spark leaves U+007F on a number that may have a fraction. */
export function trimControls(text: string, takesDelete = true): string {
  const isPadding = (index: number): boolean => text[index] <= ' ' || (takesDelete && text[index] === '\x7f');
  let [start, end] = [0, text.length];
  while (start < end && isPadding(start)) start++;
  while (start < end && isPadding(end - 1)) end--;
  return text.slice(start, end);
}

export function decimalText(text: string): string | undefined {
  return DECIMAL.exec(trimControls(text, false))?.[0];
}

export function integerText(text: string): string | undefined {
  return /^[+-]?\d+$/.exec(trimControls(text))?.[0];
}

export function textToDouble(text: string): number | undefined {
  const trimmed = trimControls(text, false);
  if (DECIMAL.test(trimmed)) return Number(trimmed);
  if (/[df]$/i.test(trimmed) && DECIMAL.test(trimmed.slice(0, -1))) return Number(trimmed.slice(0, -1));
  if (/^[+-]?inf(inity)?$/i.test(trimmed)) return trimmed[0] === '-' ? -Infinity : Infinity;
  return /^([+-]NaN|[Nn][Aa][Nn])$/.test(trimmed) ? NaN : undefined;
}

export function textToBoolean(text: string): boolean | undefined {
  const word = /^(?:(t|true|y|yes|1)|f|false|n|no|0)$/i.exec(trimControls(text));
  return word ? word[1] !== undefined : undefined;
}

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.*))?)?)?$/s;
const TIME = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))? *(?:Z|UTC|GMT|([+-])(\d\d)(?::?([0-5]\d))?)?)?)?$/;
export const MAX_MILLISECONDS = 8.64e15;

function unreadable(text: string): CinderError {
  const reason = `Spark may read ${quote(text)}, but CAST here does not. Write a number in decimal, and a time as 2024-01-31 12:00:00+01:00.`;
  return new CinderError('UNSUPPORTED', reason);
}

export function parseDecimalText(text: string): string | undefined {
  const found = decimalText(text);
  // Java takes the digits of every script.
  if (found === undefined && decimalText(text.replace(/\p{Nd}/gu, '0'))) throw unreadable(text);
  return found;
}

export function parseDoubleText(text: string): number | undefined {
  const found = textToDouble(text);
  if (found === undefined && /^[+-]?0x[\da-f.]+p/i.test(trimControls(text, false))) throw unreadable(text);
  return found;
}

/** Spark reads these words as dates, but only in a constant. */
export function refuseSpecialDate(text: string): void {
  if (/^(epoch|now|today|tomorrow|yesterday)\b/i.test(trimControls(text))) throw unreadable(text);
}

export function checkDateRange(milliseconds: number): number {
  if (Math.abs(milliseconds) <= MAX_MILLISECONDS) return milliseconds;
  const reason = 'The date is beyond those that a JavaScript Date holds. Check its units.';
  throw new CinderError('UNSUPPORTED', reason);
}

function readTime(time: string, text: string): number | undefined {
  const parts = TIME.exec(time);
  if (!parts) {
    if (/^\d\d?:\d\d?:\d\d?(\.\d*)? *(?![AP]M$)[A-Z+-]\S*$/.test(time)) throw unreadable(text);
    return undefined;
  }
  const [hour, minute, second, , , zoneHour, zoneMinute] = parts.slice(1).map((part) => Number(part ?? 0));
  const offset = zoneHour * 60 + zoneMinute;
  if (hour > 23 || minute > 59 || second > 59 || offset > 18 * 60) return undefined;
  const microseconds = Number((parts[4] ?? '').padEnd(6, '0').slice(0, 6));
  return (
    ((hour * 60 + minute + (parts[5] === '-' ? offset : -offset)) * 60 + second) * 1000 + microseconds / 1000
  );
}

/** A date ignores whatever follows the day. */
export function parseDatetime(text: string, hasTime: boolean): number | undefined {
  const trimmed = trimControls(text);
  const parts = DATE.exec(trimmed);
  if (!parts) {
    if (hasTime && /^(T\d|\d\d?:\d)/.test(trimmed)) throw unreadable(text);
    return undefined;
  }
  const [year, month, day] = parts.slice(1, 4).map((part) => Number(part ?? 1));
  // Spark's timestamps and dates end in these years.
  if (Math.abs(year) > (hasTime ? 294247 : 5881580)) return undefined;
  const date = new Date(0);
  const midnight = checkDateRange(date.setUTCFullYear(year, month - 1, day));
  if (date.getUTCMonth() !== month - 1) return undefined;
  const time = hasTime && parts[4] !== undefined ? readTime(parts[4], text) : 0;
  if (time === undefined) return undefined;
  // Far from 1970 a double has no room for microseconds, and must not round up into the next day.
  return Math.abs(midnight) < 2 ** 43 ? midnight + time : checkDateRange(midnight + Math.floor(time));
}
