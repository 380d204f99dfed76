// The layouts and kinds here are those of `assembly/csv-layout.ts`, which describes them.
import { BYTES_PER_UNIT, writeUtf8 } from '../base/utf8.js';
import type { RecordWindow } from './csv-records.js';
import type { Region } from './workspace.js';

/** What a cell holds. Those from `notFinite` on come from keywords; each marker of null has a kind of its own. */
export const Kind = {
  empty: 0,
  quotedEmpty: 1,
  text: 2,
  int: 3,
  long: 4,
  bigInteger: 5,
  leadingZero: 6,
  spaceGrouped: 7,
  real: 8,
  point: 9,
  pointAfterGroups: 10,
  commaAfterGroups: 11,
  comma: 12,
  maybePoint: 13,
  maybeComma: 14,
  commaGrouped: 15,
  pointGrouped: 16,
  blank: 17,
  boolean: 18,
  notFinite: 19,
  firstMarker: 20,
} as const;

/** A set of kinds, as a bit for each. */
export function maskOf(...kinds: number[]): number {
  let mask = 0;
  for (const kind of kinds) mask |= 1 << kind;
  return mask;
}

/** A text with a fixed meaning, such as `NA`. */
export type Keyword = readonly [text: string, kind: number, value?: number];

export interface ValueFormat {
  /** Of two with the same text, the later wins. */
  readonly keywords: readonly Keyword[];
  /** The decimal mark. If empty, a number may have either. */
  readonly decimal: string;
  readonly allowsGroups: boolean;
  /** Whether the spaces around a value are part of it. */
  readonly keepsSpaces: boolean;
}

const HEADER_INTS = 4;
const KEYWORD_INTS = 5;
/** In the mask that `readValues` gives: some number was left as NaN, for JavaScript to parse. */
const NEEDS_FALLBACK = 1 << 30;

/** A value format in the kernels' memory layout. */
export function packValueFormat({ keywords, decimal, allowsGroups, keepsSpaces }: ValueFormat): Uint8Array {
  // Each keyword starts on a multiple of 8 bytes.
  const intsFor = (text: string): number =>
    KEYWORD_INTS + 1 + 2 * Math.ceil((text.length * BYTES_PER_UNIT) / 8);
  let at = HEADER_INTS + 256;
  const ints = new Uint32Array(keywords.reduce((total, [text]) => total + intsFor(text), at));
  const [bytes, doubles] = [new Uint8Array(ints.buffer), new Float64Array(ints.buffer)];
  const hasNumericKeywords = keywords.some(([text]) => /^[-.\d]+$/.test(text));
  ints.set([decimal.codePointAt(0) ?? 0, allowsGroups, keepsSpaces, hasNumericKeywords].map(Number));
  for (const [text, kind, value = 0] of keywords) {
    const start = (at + KEYWORD_INTS) * 4;
    const length = writeUtf8(text, bytes, start);
    doubles[at / 2] = value;
    ints.set([length, kind, ints[HEADER_INTS + bytes[start]]], at + 2);
    ints[HEADER_INTS + bytes[start]] = at * 4;
    at += intsFor(text);
  }
  return bytes;
}

/** Converts the columns of one window, each into the same scratch memory. */
export class CellReader {
  readonly kinds: Region<Uint8Array>;
  readonly values: Region<Float64Array>;
  readonly ends: Region<Uint32Array>;
  readonly bytes: Region<Uint8Array>;
  private readonly valueFormat: number;

  constructor(
    readonly window: RecordWindow,
    packedFormat: Uint8Array,
  ) {
    const { space, count } = window;
    this.valueFormat = space.copy(Uint8Array, packedFormat).address;
    this.kinds = space.reserve(Uint8Array, count);
    this.values = space.reserve(Float64Array, count);
    this.ends = space.reserve(Uint32Array, count);
    this.bytes = space.reserve(Uint8Array, window.text.length + count);
  }

  /** Fills `values` and `kinds`, and gives the mask of the kinds. */
  readValues(column: number): number {
    const { space, records, count } = this.window;
    const seen = space.kernels.readValues(
      records.address,
      count,
      column,
      this.valueFormat,
      this.values.address,
      this.kinds.address,
    );
    if (seen & NEEDS_FALLBACK) this.#parseFallback(column);
    return seen & ~NEEDS_FALLBACK;
  }

  /** Fills `bytes`, `ends` and `kinds`, and gives the mask of the kinds. */
  copyTexts(column: number, base: number): number {
    const { space, records, count } = this.window;
    return space.kernels.copyTexts(
      records.address,
      count,
      column,
      this.valueFormat,
      this.bytes.address,
      base,
      this.ends.address,
      this.kinds.address,
    );
  }

  /** The kernel leaves NaN for the rare number that lies almost halfway between doubles, or near their limits. */
  #parseFallback(column: number): void {
    const [values, kinds] = [this.values.array, this.kinds.array];
    for (let row = 0; row < values.length; row++) {
      const kind = kinds[row];
      if (!Number.isNaN(values[row]) || kind < Kind.bigInteger || kind > Kind.comma) continue;
      const mark = kind < Kind.point ? '' : kind < Kind.commaAfterGroups ? '.' : ',';
      values[row] = Number(plainNumber(this.window.cell(row, column).text, mark));
    }
  }
}

/** A number that the kernel accepts, in JavaScript's syntax. */
export function plainNumber(text: string, decimalMark = ''): string {
  return text.replace(/[^\de+-]/gi, (other) => (other === decimalMark ? '.' : other === '−' ? '-' : ''));
}
