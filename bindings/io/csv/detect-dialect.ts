// Dialect sniffing: each candidate separator and quoting tokenizes a sample, and the most consistent one wins.
import { readUtf8 } from '../../base/utf8.js';
import { type Dialect, SPACES } from '../../wasm/csv-records.js';
import { includesPair } from '../../wasm/scanning.js';
import { titleLength } from './detect-title.js';
import { hasOpenQuote, isLenient } from './malformed.js';
import type { Settings } from './options.js';
import { type ParseStats, parseStats } from './quoting.js';
import { isNumber, isTyped, type SampleCell, type SampleRecord, sampleRecords, shareOf } from './sample.js';
import { valueFormatOf } from './value-format.js';

/** In a tie the earlier wins, since it is less likely to be part of a cell. */
const SEPARATORS = ['\t', ';', '|', ','];
const HEAD_BYTES = 64 * 1024;

interface Candidate {
  readonly dialect: Dialect;
  /** The sample, without its title. */
  readonly table: readonly SampleRecord[];
  readonly hasTitle: boolean;
  readonly width: number;
  readonly score: number;
}

const cellsOf = (records: readonly SampleRecord[]): SampleCell[] => records.flatMap(({ cells }) => cells);

/** The ways of quoting that the start of the file makes worth trying, the usual one first. */
function quotings(head: string, sep: string, given: Settings): Pick<Dialect, 'quote' | 'escape'>[] {
  const quotes = [given.quote ?? '"'];
  if (given.quote === undefined) {
    if (head.includes(`${sep}'`) || head.includes(`'${sep}`)) quotes.push("'");
    // Tab-separated files often have no quoting at all.
    if (sep === '\t' && head.includes('"')) quotes.push('');
  }
  return quotes.flatMap((quote) => {
    const mayUseBackslash = given.escape === undefined && quote && head.includes(`\\${quote}`);
    const escapes = mayUseBackslash ? [quote, '\\'] : [given.escape ?? quote];
    return escapes.map((escape) => ({ quote, escape }));
  });
}

function bestCandidate(bytes: Uint8Array, from: number, given: Settings, base: Dialect): Candidate {
  const head = readUtf8(bytes, from, from + HEAD_BYTES);
  const valueFormat = valueFormatOf(given);
  const attempt = (dialect: Dialect): Candidate => {
    const records = sampleRecords(bytes, from, dialect, valueFormat);
    const table = records.slice(titleLength(bytes, records));
    const width = table[0]?.width ?? 0;
    const regular = shareOf(records, (record) => record.width === width && !hasOpenQuote(record.flags));
    const typed = shareOf(cellsOf(table), isTyped);
    return { dialect, table, hasTitle: table.length < records.length, width, score: regular + typed / 1000 };
  };
  const best = (candidates: Candidate[]): Candidate => candidates.sort((a, b) => b.score - a.score)[0];
  const candidateFor = (sep: string): Candidate =>
    best(quotings(head, sep, given).map((quoting) => attempt({ ...base, sep, ...quoting })));
  if (given.sep !== undefined) return candidateFor(given.sep);

  const free = SEPARATORS.filter((sep) => ![given.quote, given.escape, given.lineSep].includes(sep));
  const tables = free
    .filter((sep) => head.includes(sep))
    .map(candidateFor)
    .filter(({ width }) => width > 1);
  // If one separator splits every line into several cells, the first line is part of the table, even a ragged one.
  const isPlain = ({ hasTitle, table }: Candidate): boolean =>
    !hasTitle && table.every(({ width }) => width > 2);
  if (tables.length > 0)
    return best(tables.some(isPlain) ? tables.filter(({ hasTitle }) => !hasTitle) : tables);

  const numberShare = ({ table }: Candidate): number => shareOf(cellsOf(table.slice(1)), isNumber);
  const aligned = candidateFor(SPACES);
  // R's write.table puts spaces between quoted names.
  const isQuoted = aligned.table[0]?.cells.every((cell) => cell.isQuoted);
  const isNumeric = aligned.score > 0.75 && numberShare(aligned) > 0.7;
  if (aligned.width > (aligned.hasTitle ? 3 : 1) && (isQuoted || isNumeric)) return aligned;
  // One column, whose commas may be part of its numbers.
  const [usual, other] = free
    .reverse()
    .filter((sep) => sep !== '|')
    .map(candidateFor);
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

/** The sample from which a dialect was detected. */
export interface SampleInfo {
  readonly from: number;
  /** Its number of columns, which a schema or a given header may overrule. */
  readonly width: number;
  /** Whether `multiLine` was chosen by the records that span lines. */
  readonly hasMultiLine: boolean;
}

/** The dialect of the text from `from` on. `lineSep` is the end of its first line. */
export function detectDialect(
  bytes: Uint8Array,
  from: number,
  given: Settings,
  lineSep: string | undefined,
): { dialect: Dialect; sampleInfo: SampleInfo } {
  const base = {
    sep: ',',
    quote: '"',
    escape: '"',
    comment: given.comment ?? '',
    lineEnd: given.lineSep?.length === 1 ? given.lineSep : '',
    trimsStart: given.ignoreLeadingWhiteSpace ?? true,
    trimsEnd: given.ignoreTrailingWhiteSpace ?? false,
    multiLine: given.multiLine ?? true,
    normalizesCrLf: given.multiLine === true && lineSep === '\r\n',
  };
  const candidate = bestCandidate(bytes, from, given, base);
  const dialect = {
    ...candidate.dialect,
    trimsStart: given.ignoreLeadingWhiteSpace ?? isPadded(candidate.table),
  };
  const statsWith = (escape: string): ParseStats =>
    parseStats(bytes, from, { ...dialect, escape }, candidate.width);
  // The first escaped quote may lie far beyond the sample.
  const { quote } = dialect;
  if (given.escape === undefined && quote && includesPair(bytes, `\\${quote}`)) {
    dialect.escape = statsWith('\\').malformedLines < statsWith(quote).malformedLines ? '\\' : quote;
  }
  // Where malformed rows are tolerated, an open quote must not swallow the lines after it.
  const spans = isLenient(given) && given.multiLine === undefined ? statsWith(dialect.escape) : undefined;
  if (spans) dialect.multiLine = spans.multiLineScore > 0;
  if (spans?.hasMultiLine && !dialect.multiLine && given.ignoreLeadingWhiteSpace === undefined) {
    // An open quote hid the lines after it from the sample.
    const { table } = bestCandidate(bytes, from, { ...given, ...dialect }, { ...base, multiLine: false });
    dialect.trimsStart = isPadded(table);
  }
  return {
    dialect,
    sampleInfo: { from, width: candidate.width, hasMultiLine: spans?.hasMultiLine ?? false },
  };
}
