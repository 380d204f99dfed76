import { lazy } from './lazy.js';
import { endOfRun, WINDOW_BYTES } from './ranges.js';
import { GrowingArray, type Utf8Strings } from './typed-arrays.js';

/** UTF-8 needs at most this many bytes for each UTF-16 code unit. */
export const BYTES_PER_UNIT = 3;
/** A call to `encodeInto` costs as much as copying about this many characters by hand. */
const SHORT_STRING = 32;
export const SPACE = 0x20;

const encoder = lazy(() => new TextEncoder());
/** Without `ignoreBOM`, a string that starts with U+FEFF would lose it. */
const decoder = lazy(() => new TextDecoder('utf-8', { ignoreBOM: true }));

/** Writes `text` at `start`, where there must be room for it, and gives the number of bytes. */
export function writeUtf8(text: string, target: Uint8Array, start: number): number {
  if (text.length <= SHORT_STRING) {
    let bits = 0;
    for (let i = 0; i < text.length; i++) bits |= target[start + i] = text.charCodeAt(i);
    if (bits < 0x80) return text.length;
  }
  return encoder().encodeInto(text, target.subarray(start)).written;
}

export function readUtf8(bytes: Uint8Array, start: number, end: number): string {
  return decoder().decode(bytes.subarray(start, end));
}

/** A null is written as the empty string. */
export function encodeStrings(strings: readonly (string | null)[]): Utf8Strings {
  const bytes = new GrowingArray(Uint8Array, countUnits(strings) + strings.length);
  const offsets = new Uint32Array(strings.length + 1);
  let pending = new Uint8Array(Math.min(WINDOW_BYTES, strings.length * SHORT_STRING));
  let used = 0;
  for (let i = 0; i < strings.length; i++) {
    const text = strings[i] ?? '';
    const needed = text.length * BYTES_PER_UNIT + 1;
    if (used + needed > pending.length) {
      bytes.append(pending.subarray(0, used));
      used = 0;
      if (needed > pending.length) pending = new Uint8Array(needed);
    }
    used += writeUtf8(text, pending, used);
    pending[used++] = SPACE;
    offsets[i + 1] = bytes.length + used;
  }
  bytes.append(pending.subarray(0, used));
  return { bytes: bytes.finish(), offsets };
}

export function countUnits(strings: readonly (string | null)[]): number {
  let units = 0;
  for (const text of strings) units += text?.length ?? 0;
  return units;
}

/** Decodes many strings in each call and cuts them apart, since a call costs far more than a short string. */
export function decodeStrings({ bytes, offsets }: Utf8Strings): string[] {
  const strings = new Array<string>(offsets.length - 1);
  for (let start = 0, end: number; start < strings.length; start = end) {
    end = endOfRun(offsets, start, WINDOW_BYTES);
    const text = readUtf8(bytes, offsets[start], offsets[end]);
    const isAscii = text.length === offsets[end] - offsets[start];
    for (let i = start, position = 0; i < end; i++) {
      const units = isAscii ? offsets[i + 1] - offsets[i] : unitsIn(bytes, offsets[i], offsets[i + 1]);
      strings[i] = text.slice(position, position + units - 1);
      position += units;
    }
  }
  return strings;
}

/** The UTF-16 length of valid UTF-8. */
function unitsIn(bytes: Uint8Array, start: number, end: number): number {
  let units = 0;
  for (let i = start; i < end; i++) units += Number((bytes[i] & 0xc0) !== 0x80) + Number(bytes[i] >= 0xf0);
  return units;
}
