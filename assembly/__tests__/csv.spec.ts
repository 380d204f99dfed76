import {
  copyTexts,
  countLineEnds,
  findPair,
  isAscii,
  readValues,
  splitRecords,
  validUtf8Length,
} from '../csv';
import { Dialect, Kind, Record, ValueFormat } from '../csv-layout';
import { nearestDouble } from '../decimal';
import { Block, LENGTHS, same } from './support';

/** Kernels read a little before and after the text. */
const MARGIN = 32;
const MAX_RECORDS = 4;

function textAt(text: string): usize {
  const block = new Block(String.UTF8.byteLength(text) + 2 * MARGIN);
  memory.fill(block.address, 0x37, block.bytes);
  memory.copy(
    block.address + MARGIN,
    changetype<usize>(String.UTF8.encode(text)),
    String.UTF8.byteLength(text),
  );
  return block.address + MARGIN;
}

/** Comma-separated text, split. */
class Split {
  records: Block = new Block((MAX_RECORDS + 1) * <i32>offsetof<Record>());
  valueFormat: Block = new Block(<i32>offsetof<ValueFormat>() + 1024);
  count: i32 = 0;

  constructor(text: string, isLast: bool = true) {
    const dialect = changetype<Dialect>(new Block(<i32>offsetof<Dialect>()).address);
    dialect.separator = textAt(',');
    dialect.separatorLength = dialect.multiLine = 1;
    dialect.quote = dialect.escape = 0x22;
    dialect.comment = -1;
    dialect.lineEnd = 0x0a;
    dialect.otherLineEnd = 0x0d;
    const cells = new Block((text.length + 1) * 8);
    const at = changetype<usize>(dialect);
    this.count = splitRecords(
      textAt(text),
      text.length,
      isLast,
      at,
      cells.address,
      this.records.address,
      MAX_RECORDS,
    );
    cells.expectIntact();
    this.records.expectIntact();
  }

  /** The cells of a column, each followed by a space. */
  texts(column: i32): string {
    const bytes = new Block(1024);
    const ends = new Block(this.count * 4);
    const kinds = new Block(this.count);
    copyTexts(
      this.records.address,
      this.count,
      column,
      this.valueFormat.address,
      bytes.address,
      0,
      ends.address,
      kinds.address,
    );
    ends.expectIntact();
    kinds.expectIntact();
    return String.UTF8.decodeUnsafe(bytes.address, ends.int(this.count - 1));
  }
}

function expectNumber(text: string, kind: Kind, value: f64): void {
  const split = new Split('9,' + text + ',9');
  const values = new Block(8);
  same(
    readValues(split.records.address, 1, 1, split.valueFormat.address, values.address, new Block(1).address),
    1 << kind,
  );
  same(values.double(0), value);
  values.expectIntact();
}

describe('CSV', () => {
  test('cells of every length are split and copied, quoted or not', () => {
    for (let i = 0; i < LENGTHS.length; i++) {
      const keyword = 'x'.repeat(LENGTHS[i]);
      const split = new Split(keyword + ',"' + keyword + '""\n,' + keyword + '"\r\n\n' + keyword);
      expect(split.count).toBe(2);
      same(split.texts(0), keyword + ' ' + keyword + ' ');
      same(split.texts(1), keyword + '"\n,' + keyword + '  ');
    }
  });

  test('a record that is cut short waits for the next window', () => {
    const text = 'a,b\n"c\n""",d\n';
    for (let length = 4; length < text.length; length++) {
      const split = new Split(text.slice(0, length), false);
      expect(split.count).toBe(1);
      same(changetype<Record>(split.records.address + offsetof<Record>()).start, 4);
    }
  });

  test('the point may lie anywhere in numbers on both sides of 16 characters', () => {
    const digits = '987654321012345';
    for (let length = 1; length <= digits.length; length++) {
      const whole = <f64>I64.parseInt(digits.slice(0, length));
      expectNumber(digits.slice(0, length), length < 10 ? Kind.Int : Kind.Long, whole);
      for (let after = 0, scale = 1.0; after <= length; after++, scale *= 10) {
        const before = length - after;
        const kind = after == 3 && before >= 1 && before <= 3 ? Kind.MaybePoint : Kind.Point;
        expectNumber(
          '-' + digits.slice(0, before) + '.' + digits.slice(before, length),
          kind,
          -whole / scale,
        );
      }
    }
  });

  test('long numbers are exact, or left unsettled', () => {
    expect(nearestDouble(30000000000000004, -17, false)).toBe(0.1 + 0.2);
    expect(isNaN(nearestDouble(9007199254740993, 0, false))).toBe(true);
  });

  test('scans find a byte at every position, and none past the end', () => {
    for (let i = 0; i < LENGTHS.length; i++) {
      const before = LENGTHS[i];
      const text = textAt('x'.repeat(before) + '\\"€');
      expect(findPair(text, before + 2, 0x5c, 0x22)).toBe(before);
      same(findPair(text, before + 1, 0x5c, 0x22), -1);
      same(validUtf8Length(text, before + 5), before + 5);
      same(validUtf8Length(text, before + 4), before + 2);
      expect(isAscii(text, before + 2)).toBe(true);
      expect(isAscii(text, before + 3)).toBe(false);
      const lines = textAt('x'.repeat(before + 1) + '\r\n\n\r');
      for (let more = 0; more <= 4; more++)
        same(countLineEnds(lines, before + 1 + more), more - i32(more > 1));
    }
  });
});
