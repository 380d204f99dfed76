import { hashStrings } from '../hashing';
import { sortIntegers } from '../sorting';
import { countTerms, reduceHashes } from '../term-counts';
import { tokenize } from '../tokenizing';
import { Block, LENGTHS, randomBelow, randomIndices, same } from './support';

/** The letters' neighbours, whitespace and its neighbours, and bytes of longer UTF-8 sequences. */
const ALPHABET: u8[] = [0x40, 0x41, 0x5a, 0x5b, 0x61, 0x08, 0x09, 0x0d, 0x0e, 0x20, 0x20, 0xc1, 0xa0, 0x89];

function checkTokenize(length: i32, alphabetFrom: i32, alphabetSize: i32): void {
  const text = new Block((length + 63) & ~63);
  for (let i = 0; i < text.bytes; i++)
    store<u8>(text.address + i, ALPHABET[alphabetFrom + randomBelow(alphabetSize)]);
  const given = text.copy();
  const ends = new Block((length + 16) * 4);
  const documents = new Block(8);
  documents.setInt(0, length / 2);
  documents.setInt(1, length);
  const tokens = tokenize(text.address, length, ends.address, 1000, documents.address, 2, 50);

  let found = 0;
  for (let i = 0; i < length; i++) {
    if (i == length / 2) same(documents.int(0), 50 + found);
    const byte = load<u8>(given.address + i);
    same<u8>(load<u8>(text.address + i), byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte);
    if (byte == 0x20 || (byte >= 0x09 && byte <= 0x0d)) same(ends.int(found++), 1000 + i + 1);
  }
  same(tokens, found);
  same(documents.int(1), 50 + found);
  ends.expectIntact();
  text.expectIntact();
}

function murmur3(bytes: usize, length: i32, seed: u32, oldTail: bool): i32 {
  let hash = seed;
  const inWords = oldTail ? length & ~3 : length;
  for (let start = 0; start < inWords; start += 4) {
    let word: u32 = 0;
    for (let i = start; i < min(length, start + 4); i++)
      word |= (<u32>load<u8>(bytes + i)) << (8 * (i - start));
    hash ^= rotl<u32>(word * 0xcc9e2d51, 15) * 0x1b873593;
    if (start + 4 <= length) hash = rotl<u32>(hash, 13) * 5 + 0xe6546b64;
  }
  for (let i = inWords; i < length; i++) {
    hash ^= rotl<u32>(<u32>(<i32>load<i8>(bytes + i)) * 0xcc9e2d51, 15) * 0x1b873593;
    hash = rotl<u32>(hash, 13) * 5 + 0xe6546b64;
  }
  hash ^= length;
  hash = (hash ^ (hash >> 16)) * 0x85ebca6b;
  hash = (hash ^ (hash >> 13)) * 0xc2b2ae35;
  return hash ^ (hash >> 16);
}

function checkHashes(count: i32): void {
  const offsets = new Block((count + 1) * 4);
  offsets.setInt(0, 700);
  for (let i = 0; i < count; i++) offsets.setInt(i + 1, offsets.int(i) + 1 + randomBelow(19));
  const bytes = randomIndices(count * 5, i32.MAX_VALUE);
  const hashes = new Block(((count + 3) & ~3) * 4);
  for (let tail = 0; tail < 2; tail++) {
    hashStrings(bytes.address, offsets.address, count, 42, tail == 1, hashes.address);
    for (let i = 0; i < count; i++) {
      const length = offsets.int(i + 1) - offsets.int(i) - 1;
      same(hashes.int(i), murmur3(bytes.address + offsets.int(i) - 700, length, 42, tail == 1));
    }
  }
  hashes.expectIntact();
}

function checkCounts(count: i32, size: i32): void {
  const terms = new Block(((count + 3) & ~3) * 4);
  const expected = new Array<i32>(size);
  for (let i = 0; i < count; i++) {
    terms.setInt(i, randomBelow(2000) - 1000);
    expected[(terms.int(i) + 1000 * size) % size] += 1;
  }
  reduceHashes(terms.address, count, size);
  const offsets = new Block(8);
  offsets.setInt(0, 9);
  offsets.setInt(1, 9 + count);
  const indices = new Block((count + 16) * 4);
  const counts = new Block(count * 8);
  const rowEnds = new Block(4);
  const entries = countTerms(
    terms.address,
    offsets.address,
    1,
    count,
    indices.address,
    counts.address,
    rowEnds.address,
    5,
  );

  let entry = 0;
  for (let index = 0; index < size; index++) {
    if (expected[index] == 0) continue;
    same(indices.int(entry), index);
    same(counts.double(entry++), <f64>expected[index]);
  }
  same(entries, entry);
  same(rowEnds.int(0), 5 + entry);
  indices.expectIntact();
  counts.expectIntact();
}

describe('terms', () => {
  test('tokenizing text of each length, and nothing but spaces', () => {
    LENGTHS.forEach((length) => {
      checkTokenize(length, 0, ALPHABET.length);
      checkTokenize(length, ALPHABET.indexOf(0x20), 1);
    });
  });

  test('hashing each count of strings', () => {
    LENGTHS.forEach((count) => checkHashes(count));
  });

  test('sorting every count up to 300', () => {
    for (let count = 0; count <= 300; count++) {
      const values = randomIndices(count + 16, 200);
      const expected = new Array<i32>();
      for (let i = 0; i < count; i++) expected.push(values.int(i));
      expected.sort();
      sortIntegers(values.address, count);
      for (let i = 0; i < count; i++) same(values.int(i), expected[i]);
      values.expectIntact();
    }
  });

  test('counting each number of terms', () => {
    LENGTHS.forEach((count) => {
      checkCounts(count, 16);
      checkCounts(count, 37);
    });
  });
});
