import { i32At, loadIndex } from './lanes';

/** Lower-cases the ASCII letters among 16 bytes, and gives a bit for each that Java's `\s` matches. */
@inline function lowerAndFindSpaces(at: usize): u64 {
  const bytes = v128.load(at);
  const upper = i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(0x41)), i8x16.splat(26));
  v128.store(at, v128.or(bytes, v128.and(upper, i8x16.splat(0x20))));
  const control = i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(0x09)), i8x16.splat(5));
  return <u64>i8x16.bitmask(v128.or(control, i8x16.eq(bytes, i8x16.splat(0x20))));
}

/** Stores the position after the lowest set bit, and clears that bit. */
@inline function emit(at: usize, position: u32, spaces: u64): u64 {
  store<u32>(at, position + <u32>ctz(spaces));
  return spaces & (spaces - 1);
}

/**
 * Lower-cases `text` in place and ends a token at each whitespace byte. Gives the number of tokens.
 *
 * `tokenEnds` gets `byteBase` plus the position after each such byte, and needs room for 16 more.
 * `documentEnds` holds the position at which each document ends, and gets `tokenBase` plus the number of
 * tokens up to there. `text` needs room for a whole number of 64-byte blocks.
 */
export function tokenize(
  text: usize,
  length: i32,
  tokenEnds: usize,
  byteBase: u32,
  documentEnds: usize,
  documents: i32,
  tokenBase: u32,
): i32 {
  let tokens = 0;
  let document = 0;
  for (let start = 0; start < length; start += 64) {
    const block = text + <usize>start;
    let spaces =
      lowerAndFindSpaces(block) |
      (lowerAndFindSpaces(block + 16) << 16) |
      (lowerAndFindSpaces(block + 32) << 32) |
      (lowerAndFindSpaces(block + 48) << 48);
    if (length - start < 64) spaces &= ((<u64>1) << (length - start)) - 1;

    for (; document < documents && loadIndex(documentEnds, document) < start + 64; document++) {
      const before = spaces & (((<u64>1) << (loadIndex(documentEnds, document) - start)) - 1);
      store<u32>(i32At(documentEnds, document), tokenBase + tokens + <u32>popcnt(before));
    }

    // Writing a fixed number of ends, some of them unused, avoids a branch that cannot be predicted.
    const position = byteBase + <u32>start + 1;
    let at = i32At(tokenEnds, tokens);
    tokens += <i32>popcnt(spaces);
    do {
      for (const end = at + 48; at < end; at += 16) {
        spaces = emit(
          at + 12,
          position,
          emit(at + 8, position, emit(at + 4, position, emit(at, position, spaces))),
        );
      }
    } while (spaces);
  }
  for (; document < documents; document++) store<u32>(i32At(documentEnds, document), tokenBase + tokens);
  return tokens;
}
