// Date and timestamp columns, from text.
import { NumberColumn } from '../../data/number-column.js';
import { CinderError } from '../../errors/cinder-error.js';
import { quote } from '../../errors/wording.js';
import { Kind } from '../../wasm/csv-cells.js';
import type { TextCells } from '../../wasm/csv-sinks.js';
import { readUtf8, SPACE } from '../../wasm/utf8.js';
import { type MomentReader, momentReader } from './date-pattern.js';
import type { Converted } from './number-columns.js';
import type { Settings } from './options.js';
import { MISSING, validityOf } from './spelling.js';
import { type Zone, zoneNamed } from './time-zones.js';

export type DateType = 'date' | 'timestamp';

const ISO_DATE = 'yyyy-M-d';
/** A year of two digits is left out, since its century would be a guess. */
const USUAL_DATES = [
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

/** What one pattern makes of a column. */
interface Attempt {
  readonly values: Float64Array;
  readonly misfits: number[];
}

/** Gives up once more than `allowed` cells fail. */
function attempt(cells: TextCells, read: MomentReader, allowed: number): Attempt | undefined {
  const { bytes, offsets, kinds } = cells;
  const misfits: number[] = [];
  let values: Float64Array | undefined;
  for (let row = 0; row < kinds.length; row++) {
    if ((1 << kinds[row]) & MISSING) continue;
    let start = offsets[row];
    let end = offsets[row + 1] - 1;
    while (bytes[start] <= SPACE && start < end) start++;
    while (bytes[end - 1] <= SPACE && start < end) end--;
    const moment = read(bytes, start, end);
    if (!Number.isNaN(moment)) (values ??= new Float64Array(kinds.length))[row] = moment;
    else if (misfits.push(row) > allowed) return undefined;
  }
  return { values: values ?? new Float64Array(kinds.length), misfits };
}

/** The attempts with the fewest misfits, but only one of those that give the same moments. */
function bestAttempts(cells: TextCells, readers: readonly MomentReader[], allowed: number): Attempt[] {
  let best: Attempt[] = [];
  for (const read of readers) {
    const next = attempt(cells, read, best[0]?.misfits.length ?? allowed);
    if (!next) continue;
    if (best.length === 0 || next.misfits.length < best[0].misfits.length) best = [next];
    else if (next.values.some((value, row) => value !== best[0].values[row])) best.push(next);
  }
  return best;
}

function converted(cells: TextCells, type: DateType, { values, misfits }: Attempt): Converted {
  const validity = validityOf(cells.kinds, misfits.length > 0 ? MISSING : cells.seen, MISSING);
  for (const row of misfits) validity![row] = 0;
  return { column: new NumberColumn(type, values, validity), misfits };
}

/** A quick test that spares most text columns the patterns: a date has a digit. */
function mayHoldDates({ bytes, offsets, kinds }: TextCells): boolean {
  const row = kinds.indexOf(Kind.text);
  return row >= 0 && /\d/.test(readUtf8(bytes, offsets[row], offsets[row + 1]));
}

export class DateColumns {
  private readonly zone: Zone;
  private readonly readers: Partial<Record<DateType, MomentReader[]>> = {};

  constructor(private readonly settings: Settings) {
    const { dateFormat, timestampFormat, timeZone = 'UTC' } = settings;
    const zone = zoneNamed(timeZone);
    if (!zone) {
      const reason = `There is no time zone ${quote(timeZone)}. Give an offset such as "+01:00" or a region such as "Europe/Paris".`;
      throw new CinderError('INVALID_ARGUMENT', reason);
    }
    this.zone = zone;
    // A bad pattern is an error even if no column comes to need it.
    if (dateFormat) this.readersOf('date');
    if (timestampFormat) this.readersOf('timestamp');
  }

  /** The column, if every cell is a date or a timestamp and can be read in only one way. */
  infer(cells: TextCells): Converted | undefined {
    if (!mayHoldDates(cells)) return undefined;
    const types: DateType[] = this.settings.preferDate === false ? ['timestamp'] : ['date', 'timestamp'];
    for (const type of types) {
      const attempts = bestAttempts(cells, this.readersOf(type), 0);
      if (attempts.length > 0) return attempts.length === 1 ? converted(cells, type, attempts[0]) : undefined;
    }
    return undefined;
  }

  /** The column as the type that a schema gives it. */
  convert(cells: TextCells, type: DateType): Converted {
    const attempts = bestAttempts(cells, this.readersOf(type), Infinity);
    if (attempts.length === 1) return converted(cells, type, attempts[0]);
    const example = type === 'date' ? 'dd/MM/yyyy' : 'dd/MM/yyyy HH:mm';
    const reason = `These dates can be read in more than one way. Pass ${type}Format, such as "${example}".`;
    throw new CinderError('MALFORMED_INPUT', reason);
  }

  private readersOf(type: DateType): MomentReader[] {
    const zone = type === 'timestamp' ? this.zone : undefined;
    return (this.readers[type] ??= this.patternsOf(type).map((pattern) => momentReader(pattern, zone)));
  }

  private patternsOf(type: DateType): string[] {
    const { dateFormat, timestampFormat, schema } = this.settings;
    const given = type === 'date' ? dateFormat : timestampFormat;
    if (given) return [given];
    // Where a schema asks for a date, Spark also takes a timestamp and drops its time.
    if (type === 'date' && !schema) return USUAL_DATES;
    return (dateFormat ? [ISO_DATE, dateFormat] : USUAL_DATES).map(withTime);
  }
}
