import { CinderError, quote } from '../../base/errors.js';
import { observedType } from '../../columns/cast.js';
import { join } from '../../columns/storage.js';
import type { Table } from '../../columns/table.js';
import type { DataFrame } from '../../frame/data-frame.js';
import { widensTo } from '../../types/coercion.js';
import { NULL_TYPE, type SqlType } from '../../types/data-type.js';
import {
  type Block,
  type BlockFormat,
  type Conflict,
  readStream,
  type StreamOptions,
} from '../text/batches.js';
import type { Chunks } from '../text/byte-queue.js';
import { lineAt, wholeLines } from '../text/lines.js';
import {
  checkJsonOptions,
  keptRecords,
  type ReadJsonLinesOptions,
  type Settings,
} from './read-json-lines.js';
import { lastRecordIn, type Records, recordsIn, withoutMalformed } from './records.js';
import { CLOSE_BRACKET, OPEN_BRACKET } from './scanner.js';
import type { MemberFilter, TypeStats } from './values.js';

/** What has been inferred from the records so far. */
interface ReaderState {
  /** Absent with a schema, which needs none. */
  readonly members?: Map<string, TypeStats>;
  /** The type of each column, as far as its cells have shown it. */
  readonly types: ReadonlyMap<string, SqlType>;
  readonly hasRows: boolean;
  /** Whether some record or array spans lines. */
  readonly spansLines: boolean;
  /** Whether some line was dropped, so that each line must now be valid by itself. */
  readonly hasDropped: boolean;
  /** Whether the text so far ends inside an array of records. */
  readonly endsInArray?: boolean;
}

/** Whole records, and how they were found. */
interface BlockRecords extends Records, Partial<ReaderState> {
  /** The text that was read. */
  readonly text: Uint8Array;
  readonly end: number;
}

/** An array that the text starts or ends in gets the bracket that it lacks. */
function wholeRecords(
  accepts: MemberFilter,
  bytes: Uint8Array,
  isLast: boolean,
  before?: ReaderState,
): BlockRecords | undefined {
  const found = (text: Uint8Array, end: number): BlockRecords => ({
    ...recordsIn(text, accepts, before?.members),
    text,
    end,
  });
  const opened = before?.endsInArray ? join([Uint8Array.of(OPEN_BRACKET), bytes]) : bytes;
  if (isLast) return found(opened, bytes.length);
  const lines = wholeLines(bytes);
  try {
    // With a record to a line, no pass is needed to find the last.
    if (!before?.spansLines && !before?.endsInArray && lines.length > 0) return found(lines, lines.length);
  } catch (error) {
    if (!(error instanceof CinderError)) throw error;
  }
  const last = lastRecordIn(opened);
  if (!last) return undefined;
  const text = join([opened.subarray(0, last.start), Uint8Array.from(last.isInArray ? [CLOSE_BRACKET] : [])]);
  const end = last.start - (opened.length - bytes.length);
  return { ...found(text, end), endsInArray: last.isInArray, spansLines: lines.length > 0 };
}

/** As in `readJsonLines`, lines are dropped only from text that fails as a whole, and never all of them. */
function validRecords(
  accepts: MemberFilter,
  bytes: Uint8Array,
  isLast: boolean,
  before?: ReaderState,
): BlockRecords | undefined {
  let failure: unknown;
  if (!before?.hasDropped) {
    try {
      const found = wholeRecords(accepts, bytes, isLast, before);
      if (!found) return undefined;
      const spansLines = found.endsInArray || withoutMalformed(found.text) !== found.text;
      const lines = isLast || spansLines || before?.spansLines ? found.text : wholeLines(found.text);
      if (lines.length === found.text.length) return { ...found, spansLines };
      // The rest of the last line may yet make it malformed.
      return lines.length > 0 ? validRecords(accepts, lines, false, before) : undefined;
    } catch (error) {
      if (before?.spansLines) throw error;
      failure = error;
    }
  }
  const text = withoutMalformed(isLast ? bytes : wholeLines(bytes));
  const valid = recordsIn(text, accepts, before?.members);
  if (valid.rows === 0 && !before?.hasRows && isLast) throw failure;
  return isLast || text.length > 0 ? { ...valid, text, end: text.length, hasDropped: true } : undefined;
}

function conflictsOf({ types }: ReaderState, table: Table, { text, lastStart }: BlockRecords): Conflict[] {
  const conflict = (column: string, reason: () => string): Conflict => ({
    subject: column,
    explain: () => ({ column, reason: reason(), line: lineAt(text, lastStart) }),
  });
  const changed = table.fields.flatMap(({ name, type }, i) => {
    const was = types.get(name);
    if (was !== undefined && widensTo(was, type)) return [];
    return conflict(name, () => {
      const value = quote(table.columns[i].cellAt(table.rowCount - 1));
      const failure = was
        ? `makes the column ${type}, but earlier batches had it as ${was}`
        : 'is in a column that earlier batches lacked';
      return `${value} ${failure}. Pass types: { ${JSON.stringify(name)}: "${type}" }, or a schema of the columns to keep.`;
    });
  });
  const lost = [...types.keys()].filter((name) => !table.has(name));
  const reason = 'Its values change their shape here. Pass a schema of the columns to keep.';
  return [...changed, ...lost.map((name) => conflict(name, () => reason))];
}

function readBlock(
  settings: Settings,
  bytes: Uint8Array,
  isLast: boolean,
  before?: ReaderState,
): Block<ReaderState> | undefined {
  const all = (settings.dropsLines ? validRecords : wholeRecords)(settings.accepts, bytes, isLast, before);
  const found = all && { ...all, ...keptRecords(all, settings, before?.members) };
  // The first rows decide what the columns are, and whether malformed lines may be dropped.
  if (!found || (found.rows === 0 && !before?.hasRows && !isLast)) return undefined;
  const { table } = found;
  const types = table.names.map((name, i): [string, SqlType] => {
    const [was = NULL_TYPE, is] = [before?.types.get(name), observedType(table.columns[i])];
    return [name, widensTo(is, was) ? was : is];
  });
  // Where records leave keys out, there may be more to come.
  const omitsKeys = found.records.count < found.rows * found.records.stats.size;
  return {
    table,
    end: found.end,
    state: {
      members: settings.schema ? undefined : found.records.stats,
      types: new Map(types),
      hasRows: before?.hasRows || found.rows > 0,
      spansLines: Boolean(before?.spansLines || found.spansLines),
      hasDropped: Boolean(found.hasDropped),
      endsInArray: found.endsInArray,
    },
    isAmbiguous: !settings.schema && (omitsKeys || types.some(([, type]) => type.includes(NULL_TYPE))),
    conflicts: before && conflictsOf(before, table, found),
  };
}

export function jsonBlocks(options: object): BlockFormat<ReaderState> {
  const settings = checkJsonOptions(options);
  return {
    encoding: settings.encoding,
    rewind: (state) => ({ ...state, endsInArray: false }),
    read: (...given) => readBlock(settings, ...given),
  };
}

/**
 * The table that `readJsonLines` gives, in batches, so that it need not fit in memory. A column's type may widen
 * from one batch to the next. Whatever else would change the batches already given is an error.
 */
export function readJsonLinesStream(
  chunks: Chunks,
  options?: ReadJsonLinesOptions & StreamOptions,
): AsyncGenerator<DataFrame, void> {
  return readStream('readJsonLinesStream', chunks, jsonBlocks, options);
}
