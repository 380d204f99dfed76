// The ways in which later rows of a CSV file can show that earlier batches were misread.
import { quote, quoteAll } from '../../base/errors.js';
import { widensTo } from '../../types/coercion.js';
import { isNumeric } from '../../types/data-type.js';
import type { Conflict } from '../text/batches.js';
import type { TypeStats } from './columns.js';
import { AMBIGUOUS, hasMarks, IMPLIES_MARK } from './decimal-marks.js';
import { holdsNumbers } from './number-columns.js';
import type { Quoting } from './quoting.js';
import type { Rows } from './rows.js';
import { markersIn } from './value-format.js';

/** What has been inferred from the rows so far. */
export interface ReaderState {
  readonly quoting: Quoting;
  readonly columns: readonly TypeStats[];
  /** How many columns are kept. */
  readonly width: number;
  /** How many bytes the rows take. */
  readonly length: number;
}

/** The end of an error about a cell. With `kinds`, the cell is in the column that has just gained one of them. */
type ConflictReason = readonly [reason: string, kinds?: number];

const hasUnclearMarks = ({ type, seen }: TypeStats): boolean =>
  type === 'string' && holdsNumbers(seen) && hasMarks(seen);

/** Whether more rows could well change how a column is read. */
export const isAmbiguous = (column: TypeStats): boolean =>
  !column.type ||
  markersIn(column.kept).length > 0 ||
  hasUnclearMarks(column) ||
  (column.dates?.groups.flat().length ?? 0) > 1;

/** A declared type holds even beside text, and so do the marks of its numbers. */
function changesMarks(was: TypeStats, is: TypeStats, changesType: boolean): boolean {
  if (was.mark === is.mark || !hasMarks(was.seen)) return false;
  if (changesType || !was.type || !isNumeric(was.type)) return changesType && holdsNumbers(is.seen);
  // With no known mark, a point that cannot separate thousands is still read as one.
  return (was.seen & AMBIGUOUS) !== 0 || was.mark === ',' || is.mark === ',';
}

function conflictIn(
  position: number,
  before: ReaderState,
  after: ReaderState,
  { layout, settings }: Rows,
): ConflictReason | undefined {
  const name = layout.names[position];
  const [was, is] = [before.columns[position], after.columns[position]];
  const fixType = `Pass types: { ${JSON.stringify(name)}: "${is.type}" }`;
  if (position >= before.width && position < after.width) {
    return [
      'is in a column that was left out, as it had no name and no value. Pass skipEmptyColumns: false.',
    ];
  }
  // A date is midnight in UTC, and so is not the same instant as midnight in another zone.
  const shifts = was.type === 'date' && is.type === 'timestamp' && (settings.timeZone ?? 'UTC') !== 'UTC';
  const changesType = was.type !== undefined && (shifts || !widensTo(was.type, is.type!));
  if (was.dates && is.dates && !shifts) {
    const [pattern] = is.dates.groups[0];
    const changesPattern = was.dates.type === is.dates.type && !was.dates.groups.flat().includes(pattern);
    if (changesType || changesPattern) {
      const example = pattern.replace(/\[ H.*/, '');
      return [`changes how the dates before it are read. Pass dateFormat, such as ${quote(example)}.`];
    }
  }
  if (changesMarks(was, is, changesType)) {
    const reason = `changes what the points and commas mean in earlier numbers of ${quote(name)}. Pass decimal, as "." or ",".`;
    return [reason, IMPLIES_MARK['.'] | IMPLIES_MARK[',']];
  }
  if (changesType) {
    const orNull = is.type === 'string' ? ', or nullValue if it stands for a missing value' : '';
    return [`makes the column ${is.type}, but earlier batches had it as ${was.type}. ${fixType}${orNull}.`];
  }
  const nulled = was.kept & ~is.kept;
  if (!nulled) return undefined;
  if (is.type !== was.type && is.type !== 'string') {
    return [`makes the column ${is.type}, but earlier batches had its missing values as text. ${fixType}.`];
  }
  const markers = markersIn(
    after.columns.reduce((kinds, { type, seen }) => (type === 'string' ? kinds : kinds | seen), nulled),
  );
  const reason = `makes ${quoteAll(markersIn(nulled))} a missing value, but earlier batches had that as text in ${quote(name)}. Pass nullValue: ${JSON.stringify(markers)}.`;
  return [reason, nulled];
}

function quotingConflict(was: Quoting, { dialect }: Quoting): string | undefined {
  if (was.hasEscapes && was.dialect.escape !== dialect.escape) {
    return `Quotes are escaped here in another way than in earlier batches. Pass escape, as ${quote('\\')} or ${quote(dialect.quote)}.`;
  }
  if (!was.hasMultiLine || was.dialect.multiLine === dialect.multiLine) return undefined;
  return 'Some quotes hold line breaks, and others are never closed. Pass multiLine, as true or false.';
}

/** `lastRow` is the last of `rows`, which an error quotes. */
export function conflictsOf(
  before: ReaderState,
  after: ReaderState,
  rows: Rows,
  lastRow: number,
): Conflict[] {
  const { names } = rows.layout;
  const problem = quotingConflict(before.quoting, after.quoting);
  if (problem)
    return [{ subject: '', explain: () => ({ reason: problem, line: rows.find(lastRow, 0).line }) }];
  return names.flatMap((_, position) => {
    const conflict = conflictIn(position, before, after, rows);
    if (!conflict) return [];
    const [reason, kinds = 0] = conflict;
    const explain: Conflict['explain'] = () => {
      const gains = (i: number): number => after.columns[i].seen & ~before.columns[i].seen & kinds;
      const other = after.columns.findIndex(({ type }, i) => type !== 'string' && gains(i));
      const culprit = gains(position) || other < 0 ? position : other;
      const { line, text } = rows.find(lastRow, culprit);
      return { reason: `${quote(text)} ${reason}`, line, column: names[culprit] };
    };
    return { subject: String(position), explain };
  });
}
