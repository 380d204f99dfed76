// What the CSV kernels share with `bindings/wasm/csv-*.ts`, which has the same layouts and numbers.

/** How cells and records are delimited. A byte that is not in use is -1. */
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
  splitsOnSpaces!: i32;
  multiLine!: i32;
  /** Whether CR LF inside quotes becomes LF. */
  normalizesCrLf!: i32;
}


@unmanaged export class Cell {
  start!: usize;
  /** The length, above two bits of `CellFlag`. */
  packed!: u32;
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

/** What a cell holds. Numbers from 19 up belong to the keywords that the caller lists. */
export const enum Kind {
  Empty,
  QuotedEmpty,
  Text,
  Int,
  /** A whole number that an i32 cannot hold, such as -0, but a double can. */
  Long,
  /** A whole number from 2^53 up. */
  BigInteger,
  /** A whole number of three or more digits that starts with 0. */
  LeadingZero,
  /** A whole number with plain spaces between its thousands. */
  SpaceGrouped,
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

/** How values are written. After it come, for each of the 256 first bytes, the offset of a `Keyword`, or 0. */
@unmanaged export class ValueFormat {
  /** The decimal mark, or 0 for either. */
  decimal!: i32;
  allowsGroups!: i32;
  /** Whether the spaces around a value are part of it. */
  keepsSpaces!: i32;
  /** Whether some keyword could be taken for a number, as -999 could. */
  hasNumericKeywords!: i32;
}

/** A text with a fixed meaning, such as `NA`. Its bytes follow it. */
@unmanaged export class Keyword {
  value!: f64;
  length!: i32;
  kind!: i32;
  /** The offset from the `ValueFormat` of another keyword with the same first byte, or 0. */
  next!: usize;
}
