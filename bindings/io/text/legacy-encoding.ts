// Text with no byte-order mark that is not UTF-8 is read as Windows-1252, unless that would garble it.
import { CinderError } from '../../base/errors.js';
import { readUtf8 } from '../../base/utf8.js';
import { decoderFor } from './decoders.js';
import { lineAt } from './lines.js';

export const MIXED_SAMPLE_BYTES = 2 ** 19;
/** Other scripts make whole words of high bytes. A run of one character is padding or a horizontal line. */
const OTHER_SCRIPT = /([\x80-\xff])(?!\1)[\x80-\xff]{3,}/g;
/** What Central European and Turkish letters become, in places where no Western language has such a character. */
const OTHER_LATIN =
  /(?<=[A-Za-z])[³¹¿¾ºþ\x9d\x9f](?=[a-zà-ÿ]{2})|(?<![\w\x80-\xff])[£¯È\x8d\x8f](?=[a-zà-ÿ]{2})|[a-z][ìù][a-z]|ø[áí]|è[aáeiíkoý]|(iæ|[a-z]õ)(?![a-z])/g;

/** Text in another encoding has few valid UTF-8 sequences. With many, one of the two readings would garble it. */
function isMixed(bytes: Uint8Array, invalidAt: number): boolean {
  const around = readUtf8(bytes, Math.max(0, invalidAt - MIXED_SAMPLE_BYTES), invalidAt + MIXED_SAMPLE_BYTES);
  const beyondAscii = around.replace(/[^\x80-\uffff]+/g, '');
  return beyondAscii.replaceAll('\ufffd', '').length * 2 > beyondAscii.length;
}

export function invalidUtf8Error(bytes: Uint8Array, invalidAt: number): CinderError {
  const reason =
    `The text is UTF-8, except for a byte 0x${bytes[invalidAt].toString(16)}. ` +
    'Mend it, or pass encoding: "utf-8" to read such bytes as \ufffd, or the encoding that the file really has.';
  return new CinderError('MALFORMED_INPUT', reason, { line: lineAt(bytes, invalidAt) });
}

/** The encoding of text that breaks UTF-8 at `invalidAt`. */
export function legacyEncoding(bytes: Uint8Array, invalidAt: number): string {
  if (isMixed(bytes, invalidAt)) throw invalidUtf8Error(bytes, invalidAt);
  const around = bytes.subarray(Math.max(0, invalidAt - 1), invalidAt + MIXED_SAMPLE_BYTES);
  const sample = decoderFor('latin1')(around, true);
  const lengthOf = (pattern: RegExp): number => sample.match(pattern)?.join('').length ?? 0;
  const highBytes = lengthOf(/[\x80-\xff]+/g);
  let likely: string | undefined;
  if ((sample.match(OTHER_LATIN)?.length ?? 0) * 10 > highBytes)
    likely = '"windows-1250" (Central European) or "windows-1254" (Turkish)';
  if (lengthOf(OTHER_SCRIPT) * 2 > highBytes) likely = '"windows-1251", "gbk", "shift_jis" or "euc-kr"';
  if (!likely) return 'windows-1252';
  const reason = `The text is not UTF-8, and does not read as Windows-1252. Pass its encoding, such as ${likely}.`;
  throw new CinderError('MALFORMED_INPUT', reason, { line: lineAt(bytes, invalidAt) });
}
