import { within } from '../../../base/errors.js';
import { GrowingArray, type Utf8Strings } from '../../../base/typed-arrays.js';
import { encodeStrings, readUtf8 } from '../../../base/utf8.js';
import { ArrayColumn } from '../../../columns/array-column.js';
import { StringColumn } from '../../../columns/string-column.js';
import { regexEngineError, type Translation } from '../../../expr/java-regex/translate.js';
import { copyPieces } from '../../../wasm/vocabulary.js';

const TOKENS_PER_PART = 4096;

interface Splitting extends Translation {
  readonly gaps: boolean;
  /** In UTF-16 code units, as Java counts. */
  readonly minTokenLength: number;
}

/** Java's `split`: an empty match at the start cuts nothing, and empty tokens at the end are dropped. */
function splitAtMatches(text: string, regex: RegExp): string[] {
  const tokens: string[] = [];
  let start = 0;
  for (let match; (match = regex.exec(text));) {
    const end = regex.lastIndex;
    if (end > 0) tokens.push(text.slice(start, match.index));
    start = end;
    if (end === match.index) regex.lastIndex += text.codePointAt(end)! > 0xffff ? 2 : 1;
  }
  tokens.push(text.slice(start));
  if (text !== '') while (tokens.at(-1) === '') tokens.pop();
  return tokens;
}

export function splitText(text: string, { regex, gaps, minTokenLength }: Splitting): string[] {
  try {
    regex.lastIndex = 0;
    const tokens = gaps ? splitAtMatches(text, regex) : (text.match(regex) ?? []);
    return tokens.filter((token) => token.length >= minTokenLength);
  } catch (error) {
    throw regexEngineError(error);
  }
}

/** `splitText` for many texts. Tokens become bytes a few at a time, since strings that live long are costly. */
export function splitTexts(texts: readonly string[], splitting: Splitting): ArrayColumn {
  const offsets = new Uint32Array(texts.length + 1);
  const parts: StringColumn[] = [];
  let waiting: string[] = [];
  texts.forEach((text, row) => {
    const tokens = within({ row }, () => splitText(text, splitting));
    offsets[row + 1] = offsets[row] + tokens.length;
    for (const token of tokens) waiting.push(token);
    if (waiting.length < TOKENS_PER_PART && row < texts.length - 1) return;
    parts.push(StringColumn.fromUtf8(encodeStrings(waiting)));
    waiting = [];
  });
  return new ArrayColumn(parts[0].concat(parts.slice(1)), offsets);
}

/** Whether the pattern has no need of a regular expression engine: each character is in a token or not. */
export function isByCharacter({ simple, gaps, minTokenLength }: Splitting): boolean {
  return gaps ? simple !== undefined && minTokenLength > 0 : simple === 'run';
}

function belongsInToken(character: string, { regex, gaps }: Splitting): boolean {
  try {
    return gaps !== (character.search(regex) === 0);
  } catch (error) {
    throw regexEngineError(error);
  }
}

/** `belongsInToken` for the character of `width` bytes at a position. The engine is asked once for each. */
function classifier(bytes: Uint8Array, splitting: Splitting): (at: number, width: number) => boolean {
  const answers = new Map<number, boolean>();
  return (at, width) => {
    let key = bytes[at];
    for (let i = at + 1; i < at + width; i++) key = (key << 6) | (bytes[i] & 0x3f);
    let answer = answers.get(key);
    if (answer === undefined)
      answers.set(key, (answer = belongsInToken(readUtf8(bytes, at, at + width), splitting)));
    return answer;
  };
}

/** `splitText` for many texts, without a JS string for each token. It needs `isByCharacter`. */
export function splitByCharacter({ bytes, offsets }: Utf8Strings, splitting: Splitting): ArrayColumn {
  const belongs = classifier(bytes, splitting);
  const ascii = new Uint8Array(0x80).map((_, code) =>
    Number(belongsInToken(String.fromCharCode(code), splitting)),
  );
  const shortest = Math.max(1, splitting.minTokenLength);
  const starts = new GrowingArray(Uint32Array, bytes.length / 4 + 1);
  const ends = new GrowingArray(Uint32Array, bytes.length / 4 + 1);
  const documents = new Uint32Array(offsets.length);
  ends.push(0);
  for (let row = 1, written = 0; row < offsets.length; row++) {
    const end = offsets[row] - 1;
    for (let at = offsets[row - 1], start = at, units = 0; at <= end;) {
      const lead = bytes[at];
      const width = lead < 0x80 ? 1 : Math.clz32(~lead << 24);
      if (at < end && (width === 1 ? ascii[lead] === 1 : belongs(at, width))) units += 1 + (width >> 2);
      else {
        if (units >= shortest) {
          starts.push(start);
          ends.push((written += at - start + 1));
        }
        start = at + width;
        units = 0;
      }
      at += width;
    }
    documents[row] = starts.length;
  }
  return new ArrayColumn(StringColumn.fromUtf8(copyPieces(bytes, starts.finish(), ends.finish())), documents);
}
