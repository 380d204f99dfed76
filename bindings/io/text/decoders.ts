import { viewOf } from '../../base/bytes.js';
import { CinderError, quote } from '../../base/errors.js';
import { forEachRange, WINDOW_BYTES } from '../../base/ranges.js';
import { GrowingArray } from '../../base/typed-arrays.js';

/** Turns a piece of a file into text. A character that the piece cuts short waits for the next. */
type Decode = (bytes: Uint8Array, isLast: boolean) => string;

/** Bytes 0x80 to 0x9f. Some releases of Node decode Windows-1252 as Latin-1, so TextDecoder is not asked. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function singleBytes(characterOf: (byte: number) => number): Decode {
  const units = Uint16Array.from({ length: 256 }, (_, byte) => characterOf(byte));
  const decoder = new TextDecoder('utf-16le');
  return (bytes) => {
    const text = new Uint16Array(bytes.length);
    for (let i = 0; i < bytes.length; i++) text[i] = units[bytes[i]];
    return decoder.decode(text);
  };
}

function utf32(isLittleEndian: boolean): Decode {
  return (bytes) => {
    const view = viewOf(bytes);
    let text = '';
    for (let at = 0; at < bytes.length; at += 4) {
      const point = at + 4 <= bytes.length ? view.getUint32(at, isLittleEndian) : Infinity;
      text += String.fromCodePoint(point > 0x10ffff ? 0xfffd : point);
    }
    return text;
  };
}

export function decoderFor(encoding: string): Decode {
  if (/^(windows-?|cp)1252$/.test(encoding)) {
    return singleBytes((byte) => WINDOWS_1252.charCodeAt(byte - 0x80) || byte);
  }
  // TextDecoder takes these names to mean Windows-1252, and Spark does not.
  if (/^(iso[-_]?8859[-_]1|latin-?1)$/.test(encoding)) return singleBytes((byte) => byte);
  if (/^(us-)?ascii$/.test(encoding)) return singleBytes((byte) => (byte < 0x80 ? byte : 0xfffd));
  if (/^utf-32[lb]e$/.test(encoding)) return utf32(encoding.endsWith('le'));
  try {
    const decoder = new TextDecoder(encoding, { ignoreBOM: true });
    return (bytes, isLast) => decoder.decode(bytes, { stream: !isLast });
  } catch (cause) {
    const reason = `This runtime has no encoding ${quote(encoding)}. Try "utf-8", "utf-16" or "windows-1252".`;
    throw new CinderError('INVALID_ARGUMENT', reason, { cause });
  }
}

export function transcode(bytes: Uint8Array, encoding: string): Uint8Array {
  const [decode, encoder] = [decoderFor(encoding), new TextEncoder()];
  const utf8 = new GrowingArray(Uint8Array, bytes.length * 1.25);
  forEachRange(bytes.length, WINDOW_BYTES, (start, end) =>
    utf8.append(encoder.encode(decode(bytes.subarray(start, end), end === bytes.length))),
  );
  return utf8.finish();
}
