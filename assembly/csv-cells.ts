// One column of tokenized records, as values or as text. Both kernels write a `Kind` for each row, and give a
// mask with the bit of each kind that they met.
import { Cell, CellFlag, Keyword, Kind, Record, ValueFormat } from './csv-layout';
import { readNumber, readPlainNumber } from './csv-numbers';
import { f64At, i32At } from './lanes';

const SPACE: u8 = 0x20;
// Four letters, in little-endian order.
const TRUE: u32 = 0x65757274;
const FALS: u32 = 0x736c6166;
/** In a mask of kinds: some number was left as NaN, for JavaScript's slower, exact parser. */
const NEEDS_FALLBACK = 1 << 30;
/** Stands for the cells that a short record lacks. */
const EMPTY_CELL = memory.data(8, 8);


@inline function cellAt(records: usize, row: i32, column: i32): Cell {
  const record = changetype<Record>(records + row * offsetof<Record>());
  return changetype<Cell>(column < record.width ? record.firstCell + column * offsetof<Cell>() : EMPTY_CELL);
}


@inline function emptyKind(cell: Cell): Kind {
  return cell.packed & CellFlag.Quoted ? Kind.QuotedEmpty : Kind.Empty;
}

/** The address of the `Keyword` that equals these bytes, or 0. */
@inline function findKeyword(valueFormat: usize, start: usize, length: i32): usize {
  let offset = load<usize>(i32At(valueFormat + offsetof<ValueFormat>(), load<u8>(start)));
  while (offset) {
    const at = valueFormat + offset;
    const keyword = changetype<Keyword>(at);
    if (keyword.length == length && memory.compare(at + offsetof<Keyword>(), start, length) == 0) return at;
    offset = keyword.next;
  }
  return 0;
}


@inline function skipSpaces(start: usize, end: usize): usize {
  while (start < end && load<u8>(start) <= SPACE) start++;
  return start;
}

/** 1 for `true` and 0 for `false`, in any case, or else -1. */
@inline function readBoolean(start: usize, length: usize): i32 {
  const letters = load<u32>(start) | 0x20202020;
  if (length == 4 && letters == TRUE) return 1;
  return length == 5 && letters == FALS && (load<u8>(start, 4) | 0x20) == 0x65 ? 0 : -1;
}

/** Reads a cell that is not a plain number. Where spaces are kept, Spark still reads a padded number, as a double. */
function readOther(cell: Cell, valueFormatAt: usize, value: usize): Kind {
  const valueFormat = changetype<ValueFormat>(valueFormatAt);
  const length = <i32>(cell.packed >> 2);
  let end = cell.start + length;
  const start = skipSpaces(cell.start, end);
  while (end > start && load<u8>(end - 1) <= SPACE) end--;
  const isPadded = <i32>(end - start) != length;
  const keepsPadding = isPadded && valueFormat.keepsSpaces != 0;
  let keyword = findKeyword(valueFormatAt, cell.start, length);
  if (!keyword && isPadded && !keepsPadding) {
    if (start == end) return Kind.Blank;
    keyword = findKeyword(valueFormatAt, start, <i32>(end - start));
  }
  if (keyword) {
    store<f64>(value, changetype<Keyword>(keyword).value);
    return changetype<Keyword>(keyword).kind;
  }
  const truth = keepsPadding ? -1 : readBoolean(start, end - start);
  if (truth >= 0) {
    store<f64>(value, truth);
    return Kind.Boolean;
  }
  const kind = readNumber(start, end, valueFormat.decimal, valueFormat.allowsGroups != 0, value);
  return keepsPadding && kind >= Kind.Int && kind <= Kind.LeadingZero ? Kind.Real : kind;
}

/** Writes a double for each row: 0 for an empty cell, and anything for text. */
export function readValues(
  records: usize,
  rows: i32,
  column: i32,
  valueFormat: usize,
  values: usize,
  kinds: usize,
): i32 {
  const decimal = changetype<ValueFormat>(valueFormat).decimal;
  const hasNumericKeywords = changetype<ValueFormat>(valueFormat).hasNumericKeywords;
  let seen = 0;
  for (let row = 0; row < rows; row++) {
    const cell = cellAt(records, row, column);
    const length = <i32>(cell.packed >> 2);
    const value = f64At(values, row);
    let kind = Kind.Text;
    if (length == 0) {
      store<f64>(value, 0);
      kind = emptyKind(cell);
    } else if (!(hasNumericKeywords && findKeyword(valueFormat, cell.start, length))) {
      kind = readPlainNumber(cell.start, cell.start + length, decimal, value);
    }
    if (kind == Kind.Text) {
      kind = readOther(cell, valueFormat, value);
      if (kind >= Kind.BigInteger && kind <= Kind.Comma && isNaN(load<f64>(value))) seen |= NEEDS_FALLBACK;
    }
    store<u8>(kinds + row, kind);
    seen |= 1 << kind;
  }
  return seen;
}

/**
 * Writes each cell to `bytes`, followed by a space, and `base` plus the position after that space to `ends`.
 * `bytes` needs room for 16 more.
 */
export function copyTexts(
  records: usize,
  rows: i32,
  column: i32,
  valueFormat: usize,
  bytes: usize,
  base: u32,
  ends: usize,
  kinds: usize,
): i32 {
  let seen = 0;
  let target = bytes;
  for (let row = 0; row < rows; row++) {
    const cell = cellAt(records, row, column);
    const start = cell.start;
    const length = <i32>(cell.packed >> 2);
    let kind = Kind.Text;
    if (length == 0) kind = emptyKind(cell);
    else {
      const keyword = findKeyword(valueFormat, start, length);
      if (keyword) kind = changetype<Keyword>(keyword).kind;
      else if (skipSpaces(start, start + length) == start + length) kind = Kind.Blank;
    }
    for (let i = 0; i < length; i += 16) v128.store(target + i, v128.load(start + i));
    target += length;
    store<u8>(target++, SPACE);
    store<u32>(i32At(ends, row), base + <u32>(target - bytes));
    store<u8>(kinds + row, kind);
    seen |= 1 << kind;
  }
  return seen;
}
