import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toUtf8 } from '../../../../bindings/io/text/encoding.js';
import { firstInvalidUtf8 } from '../../../../bindings/wasm/scanning.js';
import { WINDOW_BYTES } from '../../../../bindings/base/ranges.js';

const TEXT = 'a,é\n1,😀\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (each) => each.codePointAt(0)).buffer);

function decoded(input, given) {
  const { bytes, encoding } = toUtf8(input, given);
  return [Buffer.from(bytes).toString(), encoding];
}

test.each([
  ['utf-8', `\ufeff${TEXT}`],
  ['utf-8', Buffer.from(`\ufeff${TEXT}`)],
  ['utf-8', new TextEncoder().encode(TEXT).buffer],
  ['utf-16le', utf16(`\ufeff${TEXT}`)],
  ['utf-16le', utf16(TEXT)],
  ['utf-16be', utf16(`\ufeff${TEXT}`).swap16()],
  ['utf-16be', utf16(TEXT).swap16()],
  ['utf-32le', utf32(`\ufeff${TEXT}`)],
  ['utf-32be', utf32(`\ufeff${TEXT}`).swap32()],
])('%s is detected, and can be named (%#)', (encoding, input) => {
  expect(decoded(input)).toEqual([TEXT, encoding]);
  expect(decoded(input, encoding.toUpperCase().replace(/[LB]E$/, ''))).toEqual([TEXT, encoding]);
});

test('Windows-1252 is not Latin-1', () => {
  const bytes = Uint8Array.of(0x80, 0x20, 0x93, 0xa3, 0x94, 0x20, 0x9f);
  expect(decoded(bytes)).toEqual(['€ “£” Ÿ', 'windows-1252']);
  expect(decoded(bytes, 'ISO-8859-1')[0]).toBe('\x80 \x93£\x94 \x9f');
});

test('another script is not taken for Windows-1252', () => {
  const bytes = Buffer.from('612c0acceef1eae2e0', 'hex');
  expect(() => toUtf8(bytes)).toThrow(/line 2: .*windows-1251/);
  expect(decoded(bytes, 'windows-1251')[0]).toBe('a,\nМосква');
});

test('a character may lie across windows', () => {
  for (let before = 0; before < 4; before++) {
    const text = `${'a'.repeat(WINDOW_BYTES - before)}😀`;
    expect(decoded(Buffer.from(text))).toEqual([text, 'utf-8']);
    expect(decoded(utf16(text))).toEqual([text, 'utf-16le']);
  }
});

test('UTF-8 with a stray byte is refused, unless the encoding is given', () => {
  const bytes = Buffer.concat([Buffer.from('éè\nx'), Buffer.of(0xe9)]);
  expect(() => toUtf8(bytes)).toThrow(/line 2: .*0xe9/);
  expect(decoded(bytes, 'utf8')[0]).toBe('éè\nx\ufffd');
});

test('validation agrees with TextDecoder', () => {
  const edges = fc.constantFrom(
    0x41,
    0x80,
    0x8f,
    0x90,
    0x9f,
    0xa0,
    0xbf,
    0xc1,
    0xc2,
    0xe0,
    0xed,
    0xee,
    0xf0,
    0xf4,
    0xf5,
  );
  for (const sequence of fc.sample(fc.array(edges, { minLength: 1, maxLength: 4 }), {
    numRuns: 20_000,
    seed: 1,
  })) {
    const bytes = Uint8Array.from(sequence);
    const isValid = !new TextDecoder().decode(bytes).includes('\ufffd');
    if (firstInvalidUtf8(bytes) < 0 !== isValid)
      expect.fail(`${sequence} should be ${isValid ? 'valid' : 'invalid'}`);
  }
});

test.each([
  ['1f8b0800', /gzip/],
  ['504b0304', /Excel/],
  ['504152311504', /readParquet/],
])('bytes that start with %s are not text', (start, advice) => {
  expect(() => toUtf8(Buffer.from(start, 'hex'))).toThrow(advice);
});

test('an unknown encoding is named', () => {
  expect(() => toUtf8(Buffer.from('a'), 'klingon')).toThrow(/no encoding "klingon"/);
});
