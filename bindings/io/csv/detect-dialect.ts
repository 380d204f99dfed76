// The separator, the quoting and the padding. Each candidate splits a sample, and the most regular one wins.
import { readUtf8 } from '../../base/utf8.js';
import { type Dialect, SPACES } from '../../wasm/csv-records.js';
import { includesPair } from '../../wasm/scanning.js';
import { titleLength } from './detect-title.js';
import { hasOpenQuote, isLenient } from './malformed.js';
import type { Settings } from './options.js';
import { isTyped, type SampleCell, type SampleRecord, sampleRecords, shareOf } from './sample.js';
import { spellingOf } from './spelling.js';
import { type Survey, survey } from './survey.js';

/** Of two that do equally well the earlier wins, since it is less likely to be part of a cell. */
const SEPARATORS = ['\t', ';', '|', ','];
const HEAD_BYTES = 64 * 1024;

interface Trial {
  readonly dialect: Dialect;
  /** The sample, without its title. */
  readonly table: readonly SampleRecord[];
  readonly hasTitle: boolean;
  readonly width: number;
  readonly score: number;
}

/** The ways of quoting that the start of the file makes worth trying, the usual one first. */
function quotings(head: string, sep: string, given: Settings): Pick<Dialect, 'quote' | 'escape'>[] {
  const usual = ['"', ...(head.includes(`${sep}'`) || head.includes(`'${sep}`) ? ["'"] : [])];
  // Tab-separated files often have no quoting at all.
  const quotes =
    given.quote === undefined
      ? [...usual, ...(sep === '\t' && head.includes('"') ? [''] : [])]
      : [given.quote];
  return quotes.flatMap((quote) => {
    const escapes =
      given.escape === undefined
        ? [quote, ...(quote && head.includes(`\\${quote}`) ? ['\\'] : [])]
        : [given.escape];
    return escapes.map((escape) => ({ quote, escape }));
  });
}

function bestTrial(bytes: Uint8Array, from: number, given: Settings, base: Dialect): Trial {
  const head = readUtf8(bytes, from, from + HEAD_BYTES);
  const spelling = spellingOf(given);
  const attempt = (dialect: Dialect): Trial => {
    const records = sampleRecords(bytes, from, dialect, spelling);
    const table = records.slice(titleLength(bytes, records));
    const width = table[0]?.width ?? 0;
    const regular = shareOf(records, (record) => record.width === width && !hasOpenQuote(record.flags));
    const typed = shareOf(
      table.flatMap(({ cells }) => cells),
      isTyped,
    );
    return { dialect, table, hasTitle: table.length < records.length, width, score: regular + typed / 1000 };
  };
  const best = (trials: Trial[]): Trial => trials.sort((a, b) => b.score - a.score)[0];
  const trialOf = (sep: string): Trial =>
    best(quotings(head, sep, given).map((quoting) => attempt({ ...base, sep, ...quoting })));
  if (given.sep !== undefined) return trialOf(given.sep);

  const free = SEPARATORS.filter((sep) => ![given.quote, given.escape, given.lineSep].includes(sep));
  const tables = free
    .filter((sep) => head.includes(sep))
    .map(trialOf)
    .filter(({ width }) => width > 1);
  // A separator that cuts every line into many cells makes a table, if a ragged one, and its header no title.
  const isPlain = ({ hasTitle, table }: Trial): boolean => !hasTitle && table.every(({ width }) => width > 2);
  if (tables.length > 0)
    return best(tables.some(isPlain) ? tables.filter(({ hasTitle }) => !hasTitle) : tables);

  const numberShare = ({ table }: Trial): number =>
    shareOf(
      table.slice(1).flatMap(({ cells }) => cells),
      ({ holds }) => holds === 'number',
    );
  const aligned = trialOf(SPACES);
  // R's write.table puts spaces between quoted names.
  const isQuoted = aligned.table[0]?.cells.every((cell) => cell.isQuoted);
  const isNumeric = aligned.score > 0.75 && numberShare(aligned) > 0.7;
  if (aligned.width > (aligned.hasTitle ? 3 : 1) && (isQuoted || isNumeric)) return aligned;
  // One column, whose commas may be part of its numbers.
  const [usual, other] = free
    .reverse()
    .filter((sep) => sep !== '|')
    .map(trialOf);
  return other && usual.table.some(({ width }) => width > 1) && numberShare(other) > 0.9 ? other : usual;
}

/** Whether a space follows every separator. The header and quoted cells are often written without one. */
function isPadded([first, ...rest]: readonly SampleRecord[]): boolean {
  const later = (records: SampleRecord[]): SampleCell[] => records.flatMap(({ cells }) => cells.slice(1));
  if (!first) return false;
  const body = later(rest.length > 0 ? rest : [first]);
  const isTight = body.some((cell) => !cell.isPadded && !cell.isQuoted && cell.text !== '');
  return !isTight && later([first, ...rest]).filter((cell) => cell.isPadded && cell.text !== '').length > 1;
}

/** What a dialect was judged by. */
export interface Basis {
  readonly from: number;
  /** That of the sample, which a schema or a given header may overrule. */
  readonly width: number;
  /** Whether `multiLine` was chosen by the records that span lines. */
  readonly hasSpans: boolean;
}

/** The dialect of the text from `from` on. `lineSep` is the end of its first line. */
export function detectDialect(
  bytes: Uint8Array,
  from: number,
  given: Settings,
  lineSep: string | undefined,
): { dialect: Dialect; basis: Basis } {
  const base = {
    sep: ',',
    quote: '"',
    escape: '"',
    comment: given.comment ?? '',
    lineEnd: given.lineSep?.length === 1 ? given.lineSep : '',
    trimsStart: given.ignoreLeadingWhiteSpace ?? true,
    trimsEnd: given.ignoreTrailingWhiteSpace ?? false,
    multiLine: given.multiLine ?? true,
    dropsReturns: given.multiLine === true && lineSep === '\r\n',
  };
  const trial = bestTrial(bytes, from, given, base);
  let dialect = { ...trial.dialect, trimsStart: given.ignoreLeadingWhiteSpace ?? isPadded(trial.table) };
  const surveyWith = (change: Partial<Dialect>): Survey =>
    survey(bytes, from, { ...dialect, ...change }, trial.width);
  // The first escaped quote may lie far beyond the sample.
  const { quote } = dialect;
  if (given.escape === undefined && quote && includesPair(bytes, `\\${quote}`)) {
    dialect = {
      ...dialect,
      escape: surveyWith({ escape: '\\' }).faults < surveyWith({ escape: quote }).faults ? '\\' : quote,
    };
  }
  // Where a fault is not an error, an open quote must not swallow the lines after it.
  const spans = isLenient(given) && given.multiLine === undefined ? surveyWith({}) : undefined;
  if (spans) dialect = { ...dialect, multiLine: spans.spanning > 0 };
  if (spans?.hasSpans && !dialect.multiLine && given.ignoreLeadingWhiteSpace === undefined) {
    // An open quote hid the lines after it from the trial.
    const { table } = bestTrial(bytes, from, { ...given, ...dialect }, { ...base, multiLine: false });
    dialect = { ...dialect, trimsStart: isPadded(table) };
  }
  return { dialect, basis: { from, width: trial.width, hasSpans: spans?.hasSpans ?? false } };
}
