import { getOrInsert } from '../../base/maps.js';
import { DAY_MILLISECONDS } from '../../types/js-values.js';

/** Turns a zone's local time, given as milliseconds in UTC, into an instant. */
export type Zone = (localTime: number) => number;

const OFFSET = /^(?:Z|UTC?|GMT|(?:UTC?|GMT)?([+-])(\d\d?)(?::?(\d\d)(?::?(\d\d))?)?)$/;
const MAX_OFFSET = 18 * 3_600_000;

/** In milliseconds, for a name such as `Z` or `+01:30`. */
function fixedOffset(name: string): number | undefined {
  const [found, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(name) ?? [];
  const offset = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  if (!found || offset > MAX_OFFSET || Number(minutes) > 59) return undefined;
  return sign === '-' ? -offset : offset;
}

function region(format: Intl.DateTimeFormat): Zone {
  const offsetAt = (instant: number): number =>
    fixedOffset(format.format(instant).replace(/.*GMT/, 'GMT').replace('−', '-'))!;
  // Intl takes microseconds for each call, and on most days the offset does not change.
  const byDay = new Map<number, number>();
  const offsetOn = (day: number): number => getOrInsert(byDay, day, () => offsetAt(day * DAY_MILLISECONDS));
  return (localTime) => {
    const day = Math.floor(localTime / DAY_MILLISECONDS);
    const [before, after] = [offsetOn(day - 1), offsetOn(day + 2)];
    // As in Java, a time that the clock skips or repeats has the offset from before the change.
    const isAfter =
      before !== after && offsetAt(localTime - before) !== before && offsetAt(localTime - after) === after;
    return localTime - (isAfter ? after : before);
  };
}

/** The zone that an offset or a name such as `Europe/Paris` stands for, if there is one. */
export function zoneNamed(name: string): Zone | undefined {
  const offset = fixedOffset(name);
  if (offset !== undefined) return (localTime) => localTime - offset;
  // Runtimes disagree on abbreviations, several of which stand for more than one zone.
  if (!name.includes('/')) return undefined;
  try {
    return region(new Intl.DateTimeFormat('en', { timeZone: name, timeZoneName: 'longOffset' }));
  } catch {
    return undefined;
  }
}
