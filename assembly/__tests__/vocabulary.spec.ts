import { copyPieces, internStrings } from '../vocabulary';
import { Block, LENGTHS, randomIndices, same } from './support';

const SLACK = 16;

/** Five words of one length. They differ only in their last byte, which is 1, 2, 1, 0 and 2. */
function checkNumbering(length: i32, key: Block): void {
  const lastBytes: u8[] = [1, 2, 1, 0, 2];
  const expected = [0, 1, 0, 2, 1];
  const bytes = new Block(5 * (length + 1));
  const offsets = new Block(6 * 4);
  memory.fill(bytes.address, 0x61, bytes.bytes);
  for (let i = 0; i <= 5; i++) offsets.setInt(i, 1000 + i * (length + 1));
  for (let i = 0; i < 5; i++) {
    store<u8>(bytes.address + i * (length + 1) + length - 1, lastBytes[i]);
    store<u8>(bytes.address + i * (length + 1) + length, <u8>(9 + i));
  }
  const ids = new Block(5 * 4);
  const table = new Block(8 * 16);
  const words = new Block(3 * (length + 1) + SLACK);
  const ends = new Block(4 * 4);
  const known = internStrings(
    bytes.address,
    offsets.address,
    5,
    ids.address,
    key.address,
    table.address,
    3,
    words.address,
    ends.address,
    0,
  );
  same(known, 3);
  for (let i = 0; i < 5; i++) {
    same(ids.int(i), expected[i]);
    same(ends.int(expected[i] + 1), (expected[i] + 1) * (length + 1));
    same(memory.compare(words.address + ends.int(expected[i]), bytes.address + i * (length + 1), length), 0);
  }
  ids.expectIntact();
  table.expectIntact();
  words.expectIntact();
  ends.expectIntact();
}

function checkPieces(length: i32): void {
  const text = randomIndices(length + 2, 1 << 30);
  const starts = new Block(3 * 4);
  const offsets = new Block(4 * 4);
  for (let i = 0; i < 3; i++) starts.setInt(i, 50 + i);
  for (let i = 0; i <= 3; i++) offsets.setInt(i, 70 + i * (length + 1));
  const out = new Block(3 * (length + 1) + SLACK);
  copyPieces(text.address, starts.address, offsets.address, 3, out.address);
  for (let i = 0; i < 3; i++) {
    const piece = out.address + i * (length + 1);
    same(memory.compare(piece, text.address + i, length), 0);
    same<u8>(load<u8>(piece + length), 0x20);
  }
  out.expectIntact();
}

describe('vocabulary', () => {
  it('numbers words of every length', () => {
    for (let i = 0; i < LENGTHS.length; i++) checkNumbering(LENGTHS[i], randomIndices(8, i32.MAX_VALUE));
  });

  it('tells words apart when their hashes are equal', () => {
    // With a key of zeros, every short word hashes to 0, as does a longer one whose last block is short.
    for (let i = 0; i < LENGTHS.length; i++) checkNumbering(LENGTHS[i], new Block(32));
  });

  it('copies overlapping pieces of every length', () => {
    for (let i = 0; i < LENGTHS.length; i++) checkPieces(LENGTHS[i]);
  });
});
