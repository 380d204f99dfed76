import { CinderError, within } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { allocate, GrowingArray } from '../../base/typed-arrays.js';
import { checkOptions, flag, text } from '../../base/validation.js';
import { StringColumn } from '../../columns/string-column.js';
import { Table } from '../../columns/table.js';
import { DataFrame } from '../../frame/data-frame.js';
import { nonEmptyText } from '../option-rules.js';
import { checkCell } from '../table-limits.js';
import { type BlockFormat, lineBlocks } from './batches.js';
import { toUtf8 } from './encoding.js';
import { forEachLine, LINE_FEED, lineAt } from './lines.js';

export interface ReadTextOptions {
  /** What ends a row. Without it, LF, CRLF and CR all do. */
  lineSep?: string;
  /** Whether the whole text is one row. */
  wholetext?: boolean;
  /** The encoding of bytes. It is detected unless given. */
  encoding?: string;
}

const RULES = { lineSep: nonEmptyText, wholetext: flag, encoding: text };

function forEachPiece(bytes: Uint8Array, lineSep: string, visit: (start: number, end: number) => void): void {
  const separator = new TextEncoder().encode(lineSep);
  let start = 0;
  for (let at = 0; (at = bytes.indexOf(separator[0], at)) >= 0;) {
    if (separator.every((byte, i) => bytes[at + i] === byte)) {
      visit(start, at);
      start = at += separator.length;
    } else at++;
  }
  if (start < bytes.length) visit(start, bytes.length);
}

function textTable(source: Uint8Array, { lineSep, wholetext }: ReadTextOptions = {}): Table {
  const bytes = allocate(Uint8Array, source.length + 1);
  bytes.set(source);
  const offsets = new GrowingArray(Uint32Array);
  let used = 0;
  offsets.push(used);
  const addRow = (start: number, end: number): void => {
    if (end - start > limits.cellBytes) within({ line: lineAt(source, start) }, () => checkCell(end - start));
    // A row has to move only once a line end of several bytes has shrunk to one.
    if (start !== used) bytes.copyWithin(used, start, end);
    used += end - start;
    bytes[used++] = LINE_FEED;
    offsets.push(used);
  };
  if (lineSep !== undefined) forEachPiece(source, lineSep, addRow);
  else if (!wholetext) forEachLine(source, addRow);
  else if (source.length > 0) addRow(0, source.length);
  const column = StringColumn.fromUtf8({ bytes: bytes.subarray(0, used), offsets: offsets.finish() });
  return Table.of([['value', column]]);
}

/** A row for each line, in the column `value`. An empty line is the empty string. */
export function readText(input: string | Uint8Array | ArrayBuffer, options?: ReadTextOptions): DataFrame {
  return within({ source: 'readText' }, () => {
    const { lineSep, wholetext, encoding } = checkOptions(options, RULES);
    if (wholetext && lineSep !== undefined) {
      const reason = 'wholetext leaves no lines for lineSep to end. Pass only one.';
      throw new CinderError('INVALID_ARGUMENT', reason);
    }
    return new DataFrame(textTable(toUtf8(input, encoding).bytes, { lineSep, wholetext }));
  });
}

/** For text whose rows are its lines. */
export function textBlocks(options: object): BlockFormat<null> {
  return lineBlocks(checkOptions(options, RULES).encoding, (lines) => ({
    table: textTable(lines),
    state: null,
  }));
}
