// One column of split records, as values or as text. Both kernels write a `Kind` for each row, and give a
// mask with the bit of each kind that they met.
import { Cell, CellFlag, Kind, Record, Word } from './csv-layout';
import { readNumber, readPlainNumber } from './csv-numbers';
import { f64At, i32At } from './lanes';

const SPACE: u8 = 0x20;
/** Stands for the cells that a short record lacks. */
const EMPTY_CELL = memory.data(8, 8);


@inline function cellAt(records: usize, row: i32, column: i32): Cell {
  const record = changetype<Record>(records + row * offsetof<Record>());
  return changetype<Cell>(column < record.width ? record.firstCell + column * offsetof<Cell>() : EMPTY_CELL);
}


@inline function emptyKind(cell: Cell): Kind {
  return cell.shape & CellFlag.Quoted ? Kind.QuotedEmpty : Kind.Empty;
}

/** The `Word` that these bytes spell, or 0. `words` points to the first word for each first byte. */
@inline function findWord(words: usize, start: usize, length: i32): usize {
  let at = load<usize>(i32At(words, load<u8>(start)));
  while (at) {
    const word = changetype<Word>(at);
    if (word.length == length && memory.compare(word.text, start, length) == 0) break;
    at = word.next;
  }
  return at;
}


@inline function skipSpaces(start: usize, end: usize): usize {
  while (start < end && load<u8>(start) <= SPACE) start++;
  return start;
}

/** Reads a cell that is not a plain number. Where spaces count, Spark still reads a padded number, as a double. */
function readOther(
  cell: Cell,
  words: usize,
  decimal: i32,
  allowsGroups: bool,
  spacesCount: bool,
  value: usize,
): Kind {
  const length = <i32>(cell.shape >> 2);
  let end = cell.start + length;
  const start = skipSpaces(cell.start, end);
  while (end > start && load<u8>(end - 1) <= SPACE) end--;
  const isPadded = <i32>(end - start) != length;
  let word = findWord(words, cell.start, length);
  if (!word && isPadded && !spacesCount) {
    if (start == end) return Kind.Blank;
    word = findWord(words, start, <i32>(end - start));
  }
  if (word) {
    store<f64>(value, changetype<Word>(word).value);
    return changetype<Word>(word).kind;
  }
  const kind = readNumber(start, end, decimal, allowsGroups, value);
  return isPadded && spacesCount && kind >= Kind.Int && kind <= Kind.ZeroLed ? Kind.Real : kind;
}

/** Writes a double for each row. What it writes for text or an empty cell is unspecified. */
export function readValues(
  records: usize,
  rows: i32,
  column: i32,
  words: usize,
  decimal: i32,
  allowsGroups: bool,
  spacesCount: bool,
  values: usize,
  kinds: usize,
): i32 {
  let seen = 0;
  for (let row = 0; row < rows; row++) {
    const cell = cellAt(records, row, column);
    const length = <i32>(cell.shape >> 2);
    const value = f64At(values, row);
    let kind = Kind.Text;
    if (length == 0) kind = emptyKind(cell);
    else {
      if (!findWord(words, cell.start, length))
        kind = readPlainNumber(cell.start, cell.start + length, decimal, value);
      if (kind == Kind.Text) kind = readOther(cell, words, decimal, allowsGroups, spacesCount, value);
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
  words: usize,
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
    const length = <i32>(cell.shape >> 2);
    let kind = Kind.Text;
    if (length == 0) kind = emptyKind(cell);
    else {
      const word = findWord(words, start, length);
      if (word) kind = changetype<Word>(word).kind;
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
