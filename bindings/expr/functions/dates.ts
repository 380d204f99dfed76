// Dates and times are in UTC.
import { DAY_MILLISECONDS } from '../../types/js-values.js';
import { cast, coerce } from '../values/cast.js';
import { addDays } from './arithmetic.js';
import { type Definition, type Definitions, named, simple, taking } from './definition.js';

function dayOfYear(date: Date): number {
  return (date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY_MILLISECONDS + 1;
}

/** Monday is 0. */
const weekday = (date: Date): number => (date.getUTCDay() + 6) % 7;

/** An ISO week belongs to the year of its Thursday. */
function weekOfYear(date: Date): number {
  return Math.ceil(dayOfYear(new Date(date.getTime() + (3 - weekday(date)) * DAY_MILLISECONDS)) / 7);
}

function part(read: (date: Date) => number, type: 'date' | 'timestamp' = 'date'): Definition {
  return simple([type], 'int', (milliseconds) => read(new Date(Math.floor(milliseconds))));
}

function shifting(sign: number): Definition {
  return taking(2, 2, ([date, days]) =>
    addDays(coerce(date, 'date'), days.type === 'string' ? cast(days, 'int') : days, sign),
  );
}

export function dateFunctions(): Definitions {
  return {
    year: part((date) => date.getUTCFullYear()),
    quarter: part((date) => Math.floor(date.getUTCMonth() / 3) + 1),
    month: part((date) => date.getUTCMonth() + 1),
    ...named(
      'day dayofmonth',
      part((date) => date.getUTCDate()),
    ),
    dayofweek: part((date) => date.getUTCDay() + 1),
    weekday: part(weekday),
    dayofyear: part(dayOfYear),
    weekofyear: part(weekOfYear),
    hour: part((date) => date.getUTCHours(), 'timestamp'),
    minute: part((date) => date.getUTCMinutes(), 'timestamp'),
    second: part((date) => date.getUTCSeconds(), 'timestamp'),
    datediff: simple(
      ['date', 'date'],
      'int',
      (end, start) => end / DAY_MILLISECONDS - start / DAY_MILLISECONDS,
    ),
    date_add: shifting(1),
    date_sub: shifting(-1),
    to_date: taking(1, 1, ([operand]) => coerce(operand, 'date')),
    to_timestamp: taking(1, 1, ([operand]) => cast(operand, 'timestamp')),
  };
}
