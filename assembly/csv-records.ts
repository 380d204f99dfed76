import { Cell, CellFlag, Dialect, Record, RecordFlag } from './csv-layout';
import { findAny, matchBlock } from './scanning';

const SPACE = 0x20;
const TAB = 0x09;
const CR = 0x0d;
const LF = 0x0a;


@inline function byteAt(at: usize): i32 {
  return <i32>load<u8>(at);
}


@inline function lanes(byte: i32): v128 {
  return i8x16.splat(<i8>byte);
}


@inline function isLineEnd(at: usize, dialect: Dialect): bool {
  return byteAt(at) == dialect.lineEnd || byteAt(at) == dialect.otherLineEnd;
}

function endsCell(at: usize, dialect: Dialect): bool {
  if (isLineEnd(at, dialect)) return true;
  if (dialect.splitsOnSpaces) return byteAt(at) == SPACE || byteAt(at) == TAB;
  return memory.compare(at, dialect.separator, dialect.separatorLength) == 0;
}

function findCellEnd(at: usize, dialect: Dialect): usize {
  while (!endsCell(at, dialect)) at++;
  return at;
}

function skipSpaces(at: usize, dialect: Dialect): usize {
  while (byteAt(at) <= SPACE && !(dialect.splitsOnSpaces ? isLineEnd(at, dialect) : endsCell(at, dialect)))
    at++;
  return at;
}


@inline function setCell(cell: Cell, start: usize, end: usize, flags: u32): void {
  cell.start = start;
  cell.packed = ((<u32>(end - start)) << 2) | flags;
}


@inline function trimEnd(start: usize, end: usize): usize {
  while (end > start && byteAt(end - 1) <= SPACE) end--;
  return end;
}

/** Moves the bytes from `from` up to `to` back to `target`, and gives where they now end. */
@inline function moveBack(target: usize, from: usize, to: usize): usize {
  if (target != from) memory.copy(target, from, to - from);
  return target + (to - from);
}

/** Reads the cell whose opening quote is at `open`, removing escapes in place, and gives where it ends. */
function readQuoted(open: usize, limit: usize, dialect: Dialect, cell: Cell, record: Record): usize {
  const quote = dialect.quote;
  const escape = dialect.escape;
  let written = open + 1;
  let pending = written;
  let at = written;
  while (true) {
    const bytes = v128.load(at);
    const marks = v128.or(i8x16.eq(bytes, lanes(quote)), i8x16.eq(bytes, lanes(escape)));
    const ends = v128.or(
      i8x16.eq(bytes, lanes(dialect.lineEnd)),
      i8x16.eq(bytes, lanes(dialect.otherLineEnd)),
    );
    const found = i8x16.bitmask(v128.or(marks, ends));
    at += ctz(found | 0x10000);
    if (!found) continue;
    const byte = byteAt(at);
    const next = byteAt(at + 1);
    if (isLineEnd(at, dialect)) {
      if (at == limit || !dialect.multiLine) {
        record.flags |= RecordFlag.OpenQuote;
        setCell(cell, open + 1, moveBack(written, pending, at), CellFlag.Quoted);
        return at;
      }
      record.flags |= RecordFlag.SpansLines;
    }
    const escapes = byte == escape && (next == quote || next == escape);
    if (escapes || (dialect.normalizesCrLf && byte == CR && next == LF)) {
      written = moveBack(written, pending, at);
      pending = at + 1;
      at += 1 + usize(escapes);
    } else if (byte == quote) break;
    else at++;
  }
  let end = at + 1;
  if (!dialect.splitsOnSpaces && byteAt(end) <= SPACE) end = skipSpaces(end, dialect);
  if (endsCell(end, dialect)) {
    setCell(cell, open + 1, moveBack(written, pending, at), CellFlag.Quoted);
    return end;
  }
  // As in Spark, text after a closing quote makes the quotes part of the cell, up to the next separator.
  record.flags |= RecordFlag.StrayQuote;
  end = findCellEnd(end, dialect);
  setCell(cell, open, moveBack(written, pending, end), CellFlag.Quoted);
  return end;
}


@inline function endRecord(record: Record, cellsEnd: usize, allPacked: u32): void {
  record.width = <i32>((cellsEnd - record.firstCell) / offsetof<Cell>());
  if (allPacked & ~CellFlag.Padded) record.flags |= RecordFlag.HasContent;
}

/** The fast path of `readRecord`, for a dialect that has a separator of one byte and trims nothing. */
function readRecordFast(at: usize, limit: usize, dialect: Dialect, record: Record): usize {
  const separator = byteAt(dialect.separator);
  const quote = dialect.quote;
  let next = record.firstCell;
  let allPacked: u32 = 0;
  // A bitmask of the cell ends left in the 64 bytes from `block`. Separate searches would each wait on the last.
  let ends: u64 = 0;
  let block = at - 64;
  do {
    const cell = changetype<Cell>(next);
    if (byteAt(at) == quote) {
      at = readQuoted(at, limit, dialect, cell, record);
      ends = 0;
      block = at + 1 - 64;
    } else {
      while (!ends)
        ends = matchBlock(
          (block += 64),
          lanes(separator),
          lanes(dialect.lineEnd),
          lanes(dialect.otherLineEnd),
        );
      const end = block + <usize>ctz(ends);
      ends &= ends - 1;
      setCell(cell, at, end, 0);
      at = end;
    }
    allPacked |= cell.packed;
    next += offsetof<Cell>();
  } while (byteAt(at++) == separator);
  endRecord(record, next, allPacked);
  return at - 1;
}

/** Reads the cells of one record, and gives the address of its line end. */
function readRecord(at: usize, limit: usize, dialect: Dialect, record: Record): usize {
  const separator = byteAt(dialect.separator);
  const separatorLength = dialect.separatorLength;
  const isSimple = separatorLength == 1 && !dialect.splitsOnSpaces;
  const separators = lanes(separator);
  const lineEnds = lanes(dialect.lineEnd);
  const otherLineEnds = lanes(dialect.otherLineEnd);
  let next = record.firstCell;
  let allPacked: u32 = 0;
  while (true) {
    const cell = changetype<Cell>(next);
    let start = at;
    if (dialect.trimsStart && byteAt(at) <= SPACE) start = skipSpaces(at, dialect);
    const padded = start != at ? CellFlag.Padded : 0;
    if (byteAt(start) == dialect.quote) {
      at = readQuoted(start, limit, dialect, cell, record);
      cell.packed |= padded;
    } else {
      at = isSimple ? findAny(start, separators, lineEnds, otherLineEnds) : findCellEnd(start, dialect);
      setCell(cell, start, dialect.trimsEnd ? trimEnd(start, at) : at, padded);
      // Spaces at the end of a line separate nothing.
      if (dialect.splitsOnSpaces && at == start) break;
    }
    allPacked |= cell.packed;
    next += offsetof<Cell>();
    if (isSimple ? byteAt(at) != separator : isLineEnd(at, dialect)) break;
    at += separatorLength;
  }
  endRecord(record, next, allPacked);
  return at;
}


@inline function isBlankLine(start: usize, end: usize, record: Record): bool {
  return record.width <= 1 && trimEnd(start, end) == start;
}

/**
 * Splits `text` into at most `maxRecords` records, leaving out blank lines and comments, and gives their number.
 * A record that the end of the text cuts short is left out too, unless the text `isLast`. The `start` of one
 * more record says where to go on. `cells` needs room for `length + 1`, and `text` for 64 more bytes.
 */
export function splitRecords(
  text: usize,
  length: i32,
  isLast: bool,
  dialectAt: usize,
  cells: usize,
  records: usize,
  maxRecords: i32,
): i32 {
  const dialect = changetype<Dialect>(dialectAt);
  const limit = text + <usize>length;
  // A sentinel line end after the text stops every search.
  store<u8>(limit, dialect.lineEnd);
  const isFastPath =
    dialect.separatorLength == 1 && !(dialect.splitsOnSpaces | dialect.trimsStart | dialect.trimsEnd);
  let count = 0;
  let at = text;
  while (true) {
    while (at < limit && isLineEnd(at, dialect)) at++;
    const record = changetype<Record>(records + count * offsetof<Record>());
    record.start = <i32>(min(at, limit) - text);
    if (at >= limit || count == maxRecords) break;
    record.firstCell = cells;
    record.flags = 0;
    const isComment = byteAt(at) == dialect.comment;
    let end: usize;
    if (isComment)
      end = findAny(at, lanes(dialect.lineEnd), lanes(dialect.lineEnd), lanes(dialect.otherLineEnd));
    else
      end = isFastPath ? readRecordFast(at, limit, dialect, record) : readRecord(at, limit, dialect, record);
    if (end == limit && !isLast) break;
    if (!isComment && !isBlankLine(at, end, record)) {
      cells += record.width * offsetof<Cell>();
      count++;
    }
    at = end + 1;
  }
  return count;
}
