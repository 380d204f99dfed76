// Anchors, word boundaries and the dot. Java has more line terminators and word characters than JavaScript.
import { UNICODE_WORD } from './properties.js';
import type { PatternReader } from './reader.js';
import { type CharacterSet, complement, setOf } from './sets.js';

const lineEnds = (reader: PatternReader): string => (reader.has('d') ? '\\n' : '\\n\\r\\x85\\u2028\\u2029');

export function dotSet(reader: PatternReader): CharacterSet {
  return complement(setOf(reader.charge(reader.has('s') ? '' : lineEnds(reader))));
}

/** In Java 17 a word has letters and digits of any script, and the accents on them, even though `\w` has not. */
function wordBoundary(reader: PatternReader, isBoundary: boolean): string {
  const word = reader.has('U') ? `[${UNICODE_WORD}]` : '[\\p{L}\\p{Nd}_]';
  const basic = '(?=[\\0-\\uffff])';
  const accented = `${basic}[\\p{L}\\p{Nd}](?:${basic}\\p{Mn})`;
  const before = reader.has('U') ? word : `${word}|${accented}+`;
  const after = reader.has('U') ? word : `${word}|(?=\\p{Mn})(?<=${accented}*)`;
  const [afterWord, afterOther] = isBoundary ? '!=' : '=!';
  return `(?:(?<=${before})(?${afterWord}${after})|(?<!${before})(?${afterOther}${after}))`;
}

/** Reads an anchor or a word boundary, if one comes next. */
export function readAnchor(reader: PatternReader): string | undefined {
  if (reader.lookingAt(/^\\G/)) reader.unsupported('\\G, the end of the previous match');
  if (reader.lookingAt(/^\\(X|b\{g)/))
    reader.unsupported('a grapheme cluster, \\X or \\b{g}', '\\P{M}\\p{M}* comes close.');
  const anchor = reader.consume(/^(?:[$^]|\\[AbBzZ])/)?.[0].at(-1);
  if (anchor === undefined) return undefined;
  if (anchor === 'b' || anchor === 'B') return wordBoundary(reader, anchor === 'b');
  if (anchor === 'z') return '$';
  if (anchor === 'A' || (anchor === '^' && !reader.has('m'))) return '^';
  const ends = `[${lineEnds(reader)}]`;
  const [pair, outsidePair] = reader.has('d') ? ['', ''] : ['\\r\\n|', '(?!(?<=\\r)\\n)'];
  if (anchor === '^') return `(?<=^|${ends})(?!$)${outsidePair}`;
  return (anchor === '$' && reader.has('m') ? `(?=${ends}|$)` : `(?=(?:${pair}${ends})?$)`) + outsidePair;
}
