// Searches through bytes. Each may read 16 bytes past the end, and `matchBlock` 64.

/** A bit for each of 16 bytes that is one of three, each given in every lane. */
@inline function matchSixteen(at: usize, a: v128, b: v128, c: v128): u64 {
  const bytes = v128.load(at);
  return <u32>i8x16.bitmask(v128.or(v128.or(i8x16.eq(bytes, a), i8x16.eq(bytes, b)), i8x16.eq(bytes, c)));
}

/** The same for 64 bytes. */
@inline export function matchBlock(at: usize, a: v128, b: v128, c: v128): u64 {
  const low = matchSixteen(at, a, b, c) | (matchSixteen(at + 16, a, b, c) << 16);
  return low | (matchSixteen(at + 32, a, b, c) << 32) | (matchSixteen(at + 48, a, b, c) << 48);
}

/** The first address from `at` that holds one of three bytes. There must be one. */
@inline export function findAny(at: usize, a: v128, b: v128, c: v128): usize {
  let found: u64;
  do {
    found = matchSixteen(at, a, b, c);
    at += 16;
  } while (!found);
  return at - 16 + <usize>ctz(found);
}

/** Where `first` is directly followed by `second`, or -1. */
export function findPair(text: usize, length: i32, first: i32, second: i32): i32 {
  for (let start = 0; start < length; start += 16) {
    const firsts = i8x16.eq(v128.load(text + start), i8x16.splat(<i8>first));
    const found = i8x16.bitmask(
      v128.and(firsts, i8x16.eq(v128.load(text + start, 1), i8x16.splat(<i8>second))),
    );
    if (found) return start + ctz(found) + 1 < length ? start + ctz(found) : -1;
  }
  return -1;
}

/** The length of the character at `at`, which is not ASCII, or 0 if it is not valid. */
@inline function sequenceLength(at: usize): i32 {
  const bytes = load<u32>(at);
  const lead = bytes & 0xff;
  const second = (bytes >> 8) & 0xff;
  if ((bytes & 0xc0e0) == 0x80c0) return lead >= 0xc2 ? 2 : 0;
  // The second byte rules out overlong forms, surrogates and what lies beyond U+10FFFF.
  if ((bytes & 0xc0c0f0) == 0x8080e0) return lead == (second < 0xa0 ? 0xe0 : 0xed) ? 0 : 3;
  if ((bytes & 0xc0c0c0f8) != 0x808080f0 || lead > 0xf4) return 0;
  return lead == (second < 0x90 ? 0xf0 : 0xf4) ? 0 : 4;
}

/** How many bytes from the start are whole, valid UTF-8 characters. */
export function validUtf8Length(text: usize, length: i32): i32 {
  let at = 0;
  while (at < length) {
    const high = i8x16.bitmask(v128.load(text + at));
    if (!high) {
      at += 16;
      continue;
    }
    for (at += ctz(high); at < length && load<i8>(text + at) < 0;) {
      const bytes = sequenceLength(text + at);
      if (bytes == 0 || at + bytes > length) return at;
      at += bytes;
    }
  }
  return length;
}

/** Whether no byte has its high bit set. */
export function isAscii(text: usize, length: i32): bool {
  const end = text + <usize>length;
  let all = i8x16.splat(0);
  let at = text;
  for (; at + 16 <= end; at += 16) all = v128.or(all, v128.load(at));
  let high = i8x16.bitmask(all);
  for (; at < end; at++) high |= load<u8>(at) & 0x80;
  return high == 0;
}

/** How many lines end, by LF, CRLF or CR, after the first byte. That byte only tells a CRLF from an LF. */
export function countLineEnds(text: usize, length: i32): i32 {
  const end = text + <usize>length;
  const returns = i8x16.splat(0x0d);
  const feeds = i8x16.splat(0x0a);
  let count = 0;
  for (let at = text + 1; at < end; at += 16) {
    const bytes = v128.load(at);
    const loneFeeds = v128.andnot(i8x16.eq(bytes, feeds), i8x16.eq(v128.load(at - 1), returns));
    const found = i8x16.bitmask(v128.or(i8x16.eq(bytes, returns), loneFeeds));
    const left = i32(end - at);
    count += popcnt(left >= 16 ? found : found & ((1 << left) - 1));
  }
  return count;
}
