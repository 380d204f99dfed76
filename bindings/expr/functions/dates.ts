// Dates and times are in UTC.
import { isDatetime, isNumber, type SqlType } from '../../types/data-type.js';
import { DAY_MILLISECONDS } from '../../types/js-values.js';
import { cast, coerce } from '../casts.js';
import { addDays } from './add-days.js';
import { defineFunction, type FunctionDefinition, typedFunction } from './definition.js';

function dayOfYear(date: Date): number {
  return (date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY_MILLISECONDS + 1;
}

const daysOf = (milliseconds: number): number => milliseconds / DAY_MILLISECONDS;
const daysFromMonday = (date: Date): number => (date.getUTCDay() + 6) % 7;

/** An ISO week belongs to the year of its Thursday. */
function weekOfYear(date: Date): number {
  return Math.ceil(dayOfYear(new Date(date.getTime() + (3 - daysFromMonday(date)) * DAY_MILLISECONDS)) / 7);
}

function part(read: (date: Date) => number, type: 'date' | 'timestamp' = 'date'): FunctionDefinition {
  return typedFunction([type], 'int', (milliseconds) => read(new Date(Math.floor(milliseconds))));
}

function addingDays(sign: number): FunctionDefinition {
  return defineFunction(2, 2, ([date, days], mode) =>
    addDays(coerce(date, 'date', mode), days.type === 'string' ? cast(days, 'int') : days, sign),
  );
}

/** Spark parses an operand of any other type as text. */
function parsing(type: SqlType, isCastable: (from: SqlType) => boolean): FunctionDefinition {
  return defineFunction(1, 1, ([operand], mode) =>
    cast(isCastable(operand.type) ? operand : coerce(operand, 'string', mode), type, mode),
  );
}

export const year = part((date) => date.getUTCFullYear());
export const quarter = part((date) => Math.floor(date.getUTCMonth() / 3) + 1);
export const month = part((date) => date.getUTCMonth() + 1);
export const day = part((date) => date.getUTCDate());
export const dayofweek = part((date) => date.getUTCDay() + 1);
export const weekday = part(daysFromMonday);
export const dayofyear = part(dayOfYear);
export const weekofyear = part(weekOfYear);
export const hour = part((date) => date.getUTCHours(), 'timestamp');
export const minute = part((date) => date.getUTCMinutes(), 'timestamp');
export const second = part((date) => date.getUTCSeconds(), 'timestamp');
export const datediff = typedFunction(['date', 'date'], 'int', (end, start) => daysOf(end) - daysOf(start));
export const date_add = addingDays(1);
export const date_sub = addingDays(-1);
export const to_date = parsing('date', isDatetime);
export const to_timestamp = parsing('timestamp', (from) => isDatetime(from) || isNumber(from));
