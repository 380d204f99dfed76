// Java's named classes, as the members of a JavaScript class.
import type { PatternReader } from './reader.js';
import { type CharacterSet, setOf } from './sets.js';

type Table = Readonly<Record<string, string>>;

const CATEGORY = /^(?:L[ultmoC]?|M[nec]?|N[dlo]?|Z[slp]?|C[cfosn]?|P[dsecoif]?|S[mcko]?)$/;
const GRAPHIC = '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}';
const HEX_DIGIT = '\\p{Nd}\\p{Hex}';
export const UNICODE_WORD = '\\p{Alpha}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_C}';

/** Names that must be spelt in this case. */
const EXACT: Table = {
  Alnum: 'a-zA-Z0-9',
  Alpha: 'a-zA-Z',
  ASCII: '\\p{ASCII}',
  Blank: ' \\t',
  Cntrl: '\\x00-\\x1f\\x7f',
  Digit: '0-9',
  Graph: '!-~',
  Lower: 'a-z',
  Print: ' -~',
  Punct: '!-/:-@\\[-`{-~',
  Space: ' \\t-\\r',
  Upper: 'A-Z',
  XDigit: '0-9a-fA-F',
  LD: '\\p{L}\\p{Nd}',
  L1: '\\x00-\\xff',
  all: '\\p{Any}',
  javaAlphabetic: '\\p{Alpha}',
  javaDefined: '\\p{Assigned}',
  javaDigit: '\\p{Nd}',
  javaIdeographic: '\\p{Ideo}',
  javaISOControl: '\\p{Cc}',
  javaLetter: '\\p{L}',
  javaLetterOrDigit: '\\p{L}\\p{Nd}',
  javaLowerCase: '\\p{Lower}',
  javaMirrored: '\\p{Bidi_M}',
  javaSpaceChar: '\\p{Z}',
  javaTitleCase: '\\p{Lt}',
  javaUpperCase: '\\p{Upper}',
  javaWhitespace: '\\t-\\r\\x1c- \\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000',
};

/** What POSIX's names mean after `Is`, or under the flag `U`. */
const UNICODE_POSIX: Table = {
  ALNUM: '\\p{Alpha}\\p{Nd}',
  ALPHA: '\\p{Alpha}',
  BLANK: '\\p{Zs}\\t',
  CNTRL: '\\p{Cc}',
  DIGIT: '\\p{Nd}',
  GRAPH: GRAPHIC,
  LOWER: '\\p{Lower}',
  PRINT: `${GRAPHIC}\\p{Zs}`,
  PUNCT: '\\p{P}',
  SPACE: '\\p{space}',
  UPPER: '\\p{Upper}',
  XDIGIT: HEX_DIGIT,
};

const BINARY: Table = {
  ALPHABETIC: '\\p{Alpha}',
  ASSIGNED: '\\p{Assigned}',
  CONTROL: '\\p{Cc}',
  HEX_DIGIT,
  HEXDIGIT: HEX_DIGIT,
  IDEOGRAPHIC: '\\p{Ideo}',
  JOIN_CONTROL: '\\p{Join_C}',
  JOINCONTROL: '\\p{Join_C}',
  LETTER: '\\p{L}',
  LOWERCASE: '\\p{Lower}',
  NONCHARACTER_CODE_POINT: '\\p{NChar}',
  NONCHARACTERCODEPOINT: '\\p{NChar}',
  PUNCTUATION: '\\p{P}',
  TITLECASE: '\\p{Lt}',
  UPPERCASE: '\\p{Upper}',
  WHITE_SPACE: '\\p{space}',
  WHITESPACE: '\\p{space}',
  WORD: UNICODE_WORD,
};

/** JavaScript knows no Unicode blocks. These are the most used ones. */
const BLOCKS: Table = {
  ARABIC: '\\u0600-\\u06ff',
  BASICLATIN: '\\p{ASCII}',
  CJKUNIFIEDIDEOGRAPHS: '\\u4e00-\\u9fff',
  COMBININGDIACRITICALMARKS: '\\u0300-\\u036f',
  CYRILLIC: '\\u0400-\\u04ff',
  GREEK: '\\u0370-\\u03ff',
  HIRAGANA: '\\u3040-\\u309f',
  KATAKANA: '\\u30a0-\\u30ff',
};

const find = (table: Table, name: string): string | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined;
const exact = (name: string): string | undefined =>
  CATEGORY.test(name) ? `\\p{${name}}` : find(EXACT, name);

function script(name: string): string | undefined {
  const spelt = name.toLowerCase().replace(/(?<=^|_|^sign)[a-z]/g, (initial) => initial.toUpperCase());
  try {
    return new RegExp(`\\p{sc=${spelt}}`, 'u').source;
  } catch {
    return undefined;
  }
}

function membersOf(reader: PatternReader, name: string): string | undefined {
  const [, prefix = '', value] = /^(I[ns](?!.*=)|\w+=)?([^]*)/.exec(name)!;
  const upper = value.toUpperCase();
  if (prefix === 'In' || /^(blk|block)=/i.test(prefix)) {
    const remedy = 'Name a script, as in \\p{IsLatin}, or give the range of characters.';
    return (
      find(BLOCKS, upper.replace(/[ _]/g, '')) ?? reader.unsupported(`the Unicode block \\p{${name}}`, remedy)
    );
  }
  if (/^(sc|script)=/i.test(prefix)) return script(value);
  if (/^(gc|general_category)=/i.test(prefix)) return exact(value);
  if (prefix === 'Is')
    return find(BINARY, upper) ?? find(UNICODE_POSIX, upper) ?? exact(value) ?? script(value);
  return (reader.has('U') ? find(UNICODE_POSIX, name.toUpperCase()) : undefined) ?? exact(name);
}

/** Under the flag `i`, a class of one case matches the others too. */
function caseInsensitive(members: string, name: string): string {
  if (/^(a-z|A-Z)$/.test(members)) return EXACT.Alpha;
  if (/L[ult]$/.test(name)) return '\\p{LC}';
  return /^\\p\{(Lower|Upper|Lt)\}$/.test(members) ? '\\p{Cased}' : members;
}

/** The set that `\p{name}` stands for. */
export function propertySet(reader: PatternReader, name: string): CharacterSet {
  if (/java\w+Identifier|javaIdentifier/.test(name))
    reader.unsupported(`the class \\p{${name}}`, 'List its characters.');
  const members = membersOf(reader, name) ?? reader.fail(`the unknown class \\p{${name}}`);
  return setOf(reader.charge(reader.has('i') ? caseInsensitive(members, name) : members));
}

/** The set that `\d`, `\h`, `\s`, `\v` or `\w` stands for. */
export function shorthandSet(reader: PatternReader, letter: string): CharacterSet {
  const unicode = reader.has('U');
  const members: Table = {
    d: unicode ? '\\p{Nd}' : '0-9',
    h: '\\t\\p{Zs}\\u180e',
    s: unicode ? UNICODE_POSIX.SPACE : EXACT.Space,
    v: '\\n-\\r\\x85\\u2028\\u2029',
    w: unicode ? UNICODE_WORD : '\\w',
  };
  return setOf(reader.charge(members[letter]));
}
