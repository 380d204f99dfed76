// What the CSV kernels share with `bindings/wasm/csv-*.ts`, which has the same layouts and numbers.

/** How cells and records are marked off. A byte that is not in use is -1. */
@unmanaged export class Dialect {
  separator!: usize;
  separatorLength!: i32;
  quote!: i32;
  escape!: i32;
  comment!: i32;
  lineEnd!: i32;
  otherLineEnd!: i32;
  trimsStart!: i32;
  trimsEnd!: i32;
  /** Whether any run of spaces and tabs is one separator. */
  joinsSpaces!: i32;
  multiLine!: i32;
  /** Whether CR LF inside quotes becomes LF. */
  dropsReturns!: i32;
}


@unmanaged export class Cell {
  start!: usize;
  /** The length, above two bits of `CellFlag`. */
  shape!: u32;
}

export const enum CellFlag {
  Quoted = 1,
  Padded = 2,
}


@unmanaged export class Record {
  /** The offset of its first byte in the text. */
  start!: i32;
  firstCell!: usize;
  width!: i32;
  flags!: i32;
}

export const enum RecordFlag {
  HasContent = 1,
  SpansLines = 2,
  StrayQuote = 4,
  OpenQuote = 8,
}

/** What a cell holds. Numbers from 19 up belong to the words that the caller lists. */
export const enum Kind {
  Empty,
  QuotedEmpty,
  Text,
  Int,
  /** A whole number that an i32 cannot hold, such as -0, but a double can. */
  Wide,
  /** A whole number from 2^53 up. */
  Huge,
  /** A whole number of three or more digits that starts with 0. */
  ZeroLed,
  /** A whole number with plain spaces between its thousands. */
  Spaced,
  /** A double without a decimal mark, such as 1e3. */
  Real,
  Point,
  PointAfterGroups,
  CommaAfterGroups,
  Comma,
  /** Such as 1.234, which is read as a fraction although the mark may separate thousands. */
  MaybePoint,
  MaybeComma,
  /** A whole number such as 1,234,567, whose marks can only separate thousands. */
  CommaGrouped,
  PointGrouped,
  Blank,
  Boolean,
}

/** How values are written. After it come, for each of the 256 first bytes, the offset of a `Word`, or 0. */
@unmanaged export class Spelling {
  /** The decimal mark, or 0 for either. */
  decimal!: i32;
  allowsGroups!: i32;
  /** Whether the spaces around a value are part of it. */
  spacesCount!: i32;
  /** Whether some word could be taken for a number, as -999 could. */
  hasNumericWords!: i32;
}

/** A spelling with a fixed meaning, such as `NA`. Its bytes follow it. */
@unmanaged export class Word {
  value!: f64;
  length!: i32;
  kind!: i32;
  /** The offset from the `Spelling` of another word with the same first byte, or 0. */
  next!: usize;
}
