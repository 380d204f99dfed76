// Dictionary encoding of words that are laid out as `Utf8Strings`.
import { i32At, loadIndex } from './lanes';

/** The first eight bytes of a word, with zeros past its end. */
@inline function blockAt(at: usize, remaining: i32): u64 {
  return load<u64>(at) & select<u64>(~(<u64>0), ((<u64>1) << (remaining << 3)) - 1, remaining >= 8);
}

/**
 * One round of pair-multiply-shift, a universal hash. MurmurHash3 would not do: there are words that
 * collide in it under every seed.
 */
@inline function absorbBlock(hash: u32, block: u64, key: usize): u32 {
  const pair = (load<u64>(key) + (block >> 32)) * (load<u64>(key, 8) + <u32>block);
  const mixed = <u32>((pair + load<u64>(key, 16) * hash + load<u64>(key, 24)) >> 32);
  // A linear hash would put words that differ by a counter in runs, which linear probing must walk.
  return (mixed ^ (mixed >> 15)) * 0x85ebca6b;
}

/** Whether two words of this length agree after their first eight bytes. */
@inline function sameTail(first: usize, second: usize, length: i32): bool {
  let at = 8;
  while (at < length && blockAt(first + at, length - at) == blockAt(second + at, length - at)) at += 8;
  return at >= length;
}

/** Writes a word and a space after it, and up to 15 bytes more. */
@inline function writeWord(to: usize, from: usize, length: i32): void {
  for (let at = 0; at < length; at += 16) v128.store(to + at, v128.load(from + at));
  store<u8>(to + length, 0x20);
}

/**
 * Gives each of `count` words, of which `bytes` is the first, its position in the list `words` and
 * `wordOffsets`. That holds `known` words, and new ones are appended. Gives their new number.
 *
 * `key` is 32 random bytes. `table` has `2 ** bits` slots, at first zeroed, and must not fill up. A slot
 * holds a word's first eight bytes, its length and 1 + its position, so most words are found in one load.
 */
export function internStrings(
  bytes: usize,
  offsets: usize,
  count: i32,
  ids: usize,
  key: usize,
  table: usize,
  bits: i32,
  words: usize,
  wordOffsets: usize,
  known: i32,
): i32 {
  const base = bytes - load<u32>(offsets);
  for (let i = 0; i < count; i++) {
    const word = base + <u32>loadIndex(offsets, i);
    const length = loadIndex(offsets, i + 1) - loadIndex(offsets, i) - 1;
    const head = blockAt(word, length);
    let hash = absorbBlock(length, head, key);
    for (let at = 8; at < length; at += 8) hash = absorbBlock(hash, blockAt(word + at, length - at), key);

    for (let probe = hash >> (32 - bits); ; probe = (probe + 1) & ((1 << bits) - 1)) {
      const slot = table + ((<usize>probe) << 4);
      let id = load<i32>(slot, 12) - 1;
      if (id < 0) {
        id = known++;
        store<u64>(slot, head);
        store<i32>(slot, length, 8);
        store<i32>(slot, known, 12);
        writeWord(words + <u32>loadIndex(wordOffsets, id), word, length);
        store<i32>(i32At(wordOffsets, known), loadIndex(wordOffsets, id) + length + 1);
      } else if (load<u64>(slot) != head || load<i32>(slot, 8) != length) continue;
      else if (length > 8 && !sameTail(word, words + <u32>loadIndex(wordOffsets, id), length)) continue;
      store<i32>(i32At(ids, i), id);
      break;
    }
  }
  return known;
}

/**
 * Writes `count` pieces of `text` as `Utf8Strings`. `starts` counts from its own first item, which is where
 * `text` begins. `offsets` says how long each piece is. `out` needs room for 15 bytes more.
 */
export function copyPieces(text: usize, starts: usize, offsets: usize, count: i32, out: usize): void {
  const from = text - load<u32>(starts);
  const to = out - load<u32>(offsets);
  for (let i = 0; i < count; i++) {
    const offset = loadIndex(offsets, i);
    writeWord(to + <u32>offset, from + <u32>loadIndex(starts, i), loadIndex(offsets, i + 1) - offset - 1);
  }
}
