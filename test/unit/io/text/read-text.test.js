import { readText } from 'cinderml';
import { expect, test } from 'vitest';
import { expectError } from '../../../support/library.js';

const linesOf = (input, options) => readText(input, options).column('value').toArray();

test('decodes the encodings that files come in', () => {
  expect(linesOf(Buffer.from('\ufeff£1\r\né', 'utf16le'))).toEqual(['£1', 'é']);
  expect(linesOf(Uint8Array.of(0xa3, 0x31, 0x0a, 0x80))).toEqual(['£1', '€']);
});

test('neither changes nor keeps its input', () => {
  const bytes = Buffer.from('a\r\nb\r\nc');
  const frame = readText(bytes);
  expect(bytes.toString()).toBe('a\r\nb\r\nc');
  bytes.fill(0x78);
  expect(frame.column('value').toArray()).toEqual(['a', 'b', 'c']);
});

test('refuses options that make no sense', () => {
  expectError(() => readText('a', { lineSep: '' }), 'INVALID_ARGUMENT', /lineSep/);
  expectError(() => readText('a', { lineSep: ';', wholetext: true }), 'INVALID_ARGUMENT', /only one/);
});
