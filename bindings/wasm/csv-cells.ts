// The layouts and kinds here are those of `assembly/csv-layout.ts`, which describes them.
import type { RecordWindow } from './csv-records.js';
import type { Region, Workspace } from './workspace.js';

/** What a cell holds. Those from `boolean` on come from words; each marker of null has a kind of its own. */
export const Kind = {
  empty: 0,
  quotedEmpty: 1,
  text: 2,
  int: 3,
  wide: 4,
  huge: 5,
  zeroLed: 6,
  spaced: 7,
  real: 8,
  point: 9,
  comma: 10,
  maybePoint: 11,
  maybeComma: 12,
  commaGrouped: 13,
  pointGrouped: 14,
  blank: 15,
  boolean: 16,
  notFinite: 17,
  firstMarker: 18,
} as const;

/** A set of kinds, as a bit for each. */
export const maskOf = (...kinds: number[]): number => kinds.reduce((mask, kind) => mask | (1 << kind), 0);

/** A spelling with a fixed meaning, such as `NA` or `true`. */
export type Word = readonly [text: string, kind: number, value?: number];

export interface Spelling {
  /** Of two that are spelt alike, the later counts. */
  readonly words: readonly Word[];
  /** The decimal mark. If empty, a number may have either. */
  readonly decimal: string;
  readonly allowsGroups: boolean;
  /** Whether the spaces around a value are part of it. */
  readonly spacesCount: boolean;
}

const WORD_INTS = 6;

function copyWords(space: Workspace, words: readonly Word[]): number {
  const firstWords = space.zeros(Uint32Array, 256);
  const encoder = new TextEncoder();
  for (const [text, kind, value = 0] of words) {
    const bytes = encoder.encode(text);
    const spelling = space.copy(Uint8Array, bytes);
    const word = space.reserve(Uint32Array, WORD_INTS);
    word.array.set(new Uint32Array(Float64Array.of(value).buffer));
    word.array.set([spelling.address, bytes.length, kind, firstWords.array[bytes[0]]], 2);
    firstWords.array[bytes[0]] = word.address;
  }
  return firstWords.address;
}

/** Converts the columns of one window, each into the same scratch memory. */
export class CellReader {
  readonly kinds: Region<Uint8Array>;
  readonly values: Region<Float64Array>;
  readonly ends: Region<Uint32Array>;
  readonly bytes: Region<Uint8Array>;
  private readonly words: number;

  constructor(
    readonly window: RecordWindow,
    private readonly spelling: Spelling,
  ) {
    const { space, count } = window;
    this.words = copyWords(space, spelling.words);
    this.kinds = space.reserve(Uint8Array, count);
    this.values = space.reserve(Float64Array, count);
    this.ends = space.reserve(Uint32Array, count);
    this.bytes = space.reserve(Uint8Array, window.text.length + count);
  }

  /** Fills `values` and `kinds`, and gives the mask of the kinds. */
  readValues(column: number): number {
    const { space, records, count } = this.window;
    const { decimal, allowsGroups, spacesCount } = this.spelling;
    const seen = space.kernels.readValues(
      records.address,
      count,
      column,
      this.words,
      decimal.codePointAt(0) ?? 0,
      allowsGroups,
      spacesCount,
      this.values.address,
      this.kinds.address,
    );
    if (seen & maskOf(Kind.huge, Kind.real, Kind.point, Kind.comma)) this.settleHardValues(column);
    return seen;
  }

  /** Fills `bytes`, `ends` and `kinds`, and gives the mask of the kinds. */
  copyTexts(column: number, base: number): number {
    const { space, records, count } = this.window;
    return space.kernels.copyTexts(
      records.address,
      count,
      column,
      this.words,
      this.bytes.address,
      base,
      this.ends.address,
      this.kinds.address,
    );
  }

  /** The kernel leaves NaN for the rare number that lies almost halfway between doubles, or near their limits. */
  private settleHardValues(column: number): void {
    const [values, kinds] = [this.values.array, this.kinds.array];
    for (let row = 0; row < values.length; row++) {
      const kind = kinds[row];
      if (!Number.isNaN(values[row]) || kind < Kind.huge || kind > Kind.comma) continue;
      const mark = kind === Kind.point ? '.' : kind === Kind.comma ? ',' : '';
      values[row] = Number(plainNumber(this.window.cell(row, column).text, mark));
    }
  }
}

/** A number that the kernel accepts, as JavaScript spells it. */
export function plainNumber(text: string, decimalMark = ''): string {
  return text.replace(/[^\de+-]/gi, (other) => (other === decimalMark ? '.' : other === '−' ? '-' : ''));
}
