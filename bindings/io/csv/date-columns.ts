// Date and timestamp columns, from text.
import { CinderError, quote } from '../../base/errors.js';
import { readUtf8, SPACE } from '../../base/utf8.js';
import { NumberColumn } from '../../columns/number-column.js';
import { Kind } from '../../wasm/csv-cells.js';
import type { TextCells } from './builders.js';
import { type DateParser, dateParser } from './date-pattern.js';
import type { Converted } from './number-columns.js';
import type { Settings } from './options.js';
import { type Zone, zoneNamed } from './time-zones.js';
import { MISSING, validityOf } from './value-format.js';

type DateType = 'date' | 'timestamp';

const ISO_DATE = 'yyyy-M-d';
/** A year of two digits is left out, since its century would be a guess. */
const DATE_PATTERNS = [
  ISO_DATE,
  'yyyy/M/d',
  'd/M/yyyy',
  'M/d/yyyy',
  'd.M.yyyy',
  'M.d.yyyy',
  'd-M-yyyy',
  'M-d-yyyy',
  'd MMM yyyy',
  'd MMMM yyyy',
  'd-MMM-yyyy',
  'MMM d[,] yyyy',
  'MMMM d[,] yyyy',
];
const TIME = 'H:m[:s[.SSSSSSSSS]][ a][ ][X]';
const withTime = (date: string): string => `${date}[ ${TIME}]['T'${TIME}]`;

/** A column as parsed with one pattern. */
interface Attempt {
  readonly values: Float64Array;
  readonly invalidRows: number[];
}

/** Gives up once more than `allowed` cells fail. */
function attempt(cells: TextCells, read: DateParser, allowed: number): Attempt | undefined {
  const { bytes, offsets, kinds } = cells;
  const invalidRows: number[] = [];
  let values: Float64Array | undefined;
  for (let row = 0; row < kinds.length; row++) {
    if ((1 << kinds[row]) & MISSING) continue;
    let start = offsets[row];
    let end = offsets[row + 1] - 1;
    while (bytes[start] <= SPACE && start < end) start++;
    while (bytes[end - 1] <= SPACE && start < end) end--;
    const instant = read(bytes, start, end);
    if (!Number.isNaN(instant)) (values ??= new Float64Array(kinds.length))[row] = instant;
    else if (invalidRows.push(row) > allowed) return undefined;
  }
  return { values: values ?? new Float64Array(kinds.length), invalidRows };
}

/** A quick test that rules out most text columns: a date has a digit. */
function mayHoldDates({ bytes, offsets, kinds }: TextCells): boolean {
  const row = kinds.indexOf(Kind.text);
  return row >= 0 && /\d/.test(readUtf8(bytes, offsets[row], offsets[row + 1]));
}

/** The patterns that fit a column so far. Those of one group have given the same instants. */
export interface DateCandidates {
  readonly type: DateType;
  readonly groups: readonly (readonly string[])[];
}

export interface Dates extends DateCandidates {
  /** Absent if the cells can be read in more than one way. */
  readonly converted?: Converted;
}

type Group = Attempt & { readonly patterns: string[] };

function datesOf(cells: TextCells, type: DateType, groups: readonly Group[]): Dates {
  const candidates = { type, groups: groups.map(({ patterns }) => patterns) };
  if (groups.length !== 1) return candidates;
  const [{ values, invalidRows }] = groups;
  const validity = validityOf(cells.kinds, invalidRows.length > 0 ? MISSING : cells.seen, MISSING);
  for (const row of invalidRows) validity![row] = 0;
  return { ...candidates, converted: { column: new NumberColumn(type, values, validity), invalidRows } };
}

export class DateColumns {
  private readonly zone: Zone;
  private readonly parsers = new Map<string, DateParser>();

  constructor(private readonly settings: Settings) {
    const { dateFormat, timestampFormat, timeZone = 'UTC' } = settings;
    const zone = zoneNamed(timeZone);
    if (!zone) {
      const reason = `There is no time zone ${quote(timeZone)}. Give an offset such as "+01:00" or a region such as "Europe/Paris".`;
      throw new CinderError('INVALID_ARGUMENT', reason);
    }
    this.zone = zone;
    // A bad pattern is an error even if no column comes to need it.
    if (dateFormat) this.#parserOf('date', dateFormat);
    if (timestampFormat) this.#parserOf('timestamp', timestampFormat);
  }

  /** What the cells are, if every one is a date or a timestamp, by a pattern that also fits the `earlier` ones. */
  infer(cells: TextCells, earlier?: DateCandidates): Dates | undefined {
    if (!earlier && !mayHoldDates(cells)) return undefined;
    const skipsDates = this.settings.preferDate === false || earlier?.type === 'timestamp';
    for (const type of skipsDates ? (['timestamp'] as const) : (['date', 'timestamp'] as const)) {
      const all = this.#patternsOf(type);
      const among = (group: readonly string[]): string[] =>
        all.filter((pattern) => group.some((each) => pattern === each || pattern === withTime(each)));
      const groups = (earlier?.groups.map(among) ?? [all]).flatMap((patterns) =>
        this.#bestGroups(cells, type, patterns, 0),
      );
      if (groups.length > 0) return datesOf(cells, type, groups);
    }
    return undefined;
  }

  /** The column as the type that a schema gives it. The pattern of the `earlier` cells is kept if none is better. */
  convert(cells: TextCells, type: DateType, earlier?: DateCandidates): Dates {
    const best = this.#bestGroups(cells, type, this.#patternsOf(type, true), Infinity);
    const kept = best
      .map((group) => ({
        ...group,
        patterns: group.patterns.filter((each) => earlier?.groups[0].includes(each)),
      }))
      .filter(({ patterns }) => patterns.length > 0);
    const groups = kept.length > 0 ? kept : best;
    if (groups.length === 1) return datesOf(cells, type, groups);
    const example = type === 'date' ? 'dd/MM/yyyy' : 'dd/MM/yyyy HH:mm';
    const reason = `These dates can be read in more than one way. Pass ${type}Format, such as "${example}".`;
    throw new CinderError('MALFORMED_INPUT', reason);
  }

  /** The patterns with the fewest invalid cells, grouped by the instants that they give. */
  #bestGroups(cells: TextCells, type: DateType, patterns: readonly string[], allowed: number): Group[] {
    let best: Group[] = [];
    for (const pattern of patterns) {
      const next = attempt(cells, this.#parserOf(type, pattern), best[0]?.invalidRows.length ?? allowed);
      if (!next) continue;
      if (next.invalidRows.length < best[0]?.invalidRows.length) best = [];
      const same = best.find(({ values }) => values.every((value, row) => value === next.values[row]));
      if (same) same.patterns.push(pattern);
      else best.push({ ...next, patterns: [pattern] });
    }
    return best;
  }

  #parserOf(type: DateType, pattern: string): DateParser {
    const key = type + pattern;
    if (!this.parsers.has(key))
      this.parsers.set(key, dateParser(pattern, type === 'timestamp' ? this.zone : undefined));
    return this.parsers.get(key)!;
  }

  #patternsOf(type: DateType, isDeclared = false): string[] {
    const { dateFormat, timestampFormat } = this.settings;
    const given = type === 'date' ? dateFormat : timestampFormat;
    if (given) return [given];
    // Where a schema asks for a date, Spark also takes a timestamp and drops its time.
    if (type === 'date' && !isDeclared) return DATE_PATTERNS;
    return (dateFormat ? [ISO_DATE, dateFormat] : DATE_PATTERNS).map(withTime);
  }
}
