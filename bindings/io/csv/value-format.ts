// The keywords for null, NaN and the infinities.
import { type Keyword, Kind, maskOf, packValueFormat } from '../../wasm/csv-cells.js';
import type { Settings } from './options.js';

/** The usual markers of a missing value. Each has its own kind, because a file may use one and not another. */
const NULL_MARKERS = ['NA', 'N/A', 'n/a', 'null', 'NULL', 'Null', '?', '#N/A', '\\N'];
/** The kind of a `nullValue` that is given. */
const GIVEN_NULL = Kind.firstMarker + NULL_MARKERS.length;
const MARKER_KINDS = maskOf(Kind.blank, ...NULL_MARKERS.map((_, i) => Kind.firstMarker + i));

/** The kinds that are null in any column that is not text. */
export const MISSING = MARKER_KINDS | maskOf(Kind.empty, Kind.quotedEmpty, GIVEN_NULL);

function notFinite(value: number, always: string[], given: string | undefined, usual: string[]): Keyword[] {
  return [...always, ...(given === undefined ? usual : [given])].map((text) => [text, Kind.notFinite, value]);
}

export function valueFormatOf(settings: Settings): Uint8Array {
  const { nullValue, nanValue, positiveInf, negativeInf } = settings;
  return packValueFormat({
    keywords: [
      ...notFinite(NaN, ['NaN'], nanValue, ['nan', 'NAN']),
      ...notFinite(Infinity, ['Infinity', '+Infinity'], positiveInf, [
        'Inf',
        'inf',
        'INF',
        '+Inf',
        'infinity',
      ]),
      ...notFinite(-Infinity, ['-Infinity'], negativeInf, ['-Inf', '-inf', '-INF', '-infinity']),
      ...(nullValue?.flatMap((text): Keyword[] => (text ? [[text, GIVEN_NULL]] : [])) ??
        NULL_MARKERS.map((text, i): Keyword => [text, Kind.firstMarker + i])),
    ],
    decimal: settings.decimal ?? '',
    allowsGroups: settings.thousands ?? true,
    keepsSpaces: settings.ignoreLeadingWhiteSpace === false || settings.ignoreTrailingWhiteSpace === false,
  });
}

/** The kinds that are null in a text column, given those `used` in the columns that are not text. */
export function nullsInText({ nullValue }: Settings, used: number): number {
  if (!nullValue) return maskOf(Kind.empty) | (used & MARKER_KINDS);
  const empty = nullValue.includes('') ? maskOf(Kind.quotedEmpty) : 0;
  const blank = nullValue.includes(' ') ? maskOf(Kind.blank) : 0;
  return maskOf(Kind.empty, GIVEN_NULL) | empty | blank;
}

/** The markers among some kinds, as `nullValue` takes them. */
export function markersIn(kinds: number): string[] {
  const markers = NULL_MARKERS.filter((_, i) => kinds & maskOf(Kind.firstMarker + i));
  return kinds & maskOf(Kind.blank) ? [...markers, ' '] : markers;
}

/** A byte for each row, 0 where its kind is among `nulls`. Absent if no kind that was `seen` is. */
export function validityOf(kinds: Uint8Array, seen: number, nulls: number): Uint8Array | undefined {
  if (!(seen & nulls)) return undefined;
  const validity = new Uint8Array(kinds.length);
  for (let row = 0; row < kinds.length; row++) validity[row] = (~nulls >> kinds[row]) & 1;
  return validity;
}
