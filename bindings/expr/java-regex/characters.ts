// Reads what matches one character: a literal, an escape or a class.
import { literalSet, rangeSet } from './letter-case.js';
import { propertySet, shorthandSet } from './properties.js';
import type { PatternReader } from './reader.js';
import { type CharacterSet, complement, intersection, union } from './sets.js';

const CONTROLS: Readonly<Record<string, number>> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9, v: 11 };

function readOctal(reader: PatternReader): number {
  let code = Number(reader.skipAndConsume(/^[0-7]/)?.[0] ?? reader.fail('\\0 without octal digits'));
  for (let digits = 1; digits < 3 && code < 32; digits++) {
    const digit = reader.skipAndConsume(/^[0-7]/);
    if (digit) code = code * 8 + Number(digit[0]);
  }
  return code;
}

/** Reads one literal character, which may be written as an escape. */
export function readLiteral(reader: PatternReader): number {
  const pair = reader.consume(/^\\u([dD][89abAB]\p{AHex}{2})\\u([dD][c-fC-F]\p{AHex}{2})/u);
  if (pair) return String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16)).codePointAt(0)!;
  const hex = reader.consume(/^\\(?:u(\p{AHex}{4})|x(\p{AHex}{2})|x\{(\p{AHex}+)\})/u);
  if (hex) {
    const code = parseInt(hex[1] ?? hex[2] ?? hex[3], 16);
    return code <= 0x10ffff ? code : reader.fail('a code point above 10FFFF');
  }
  if (reader.consume(/^\\0/)) return readOctal(reader);
  if (reader.consume(/^\\c(?!$)/))
    return (reader.skipAndConsume(/^[^]/u) ?? reader.fail('a bare \\c'))[0].codePointAt(0)! ^ 64;
  if (reader.lookingAt(/^\\N\{/))
    reader.unsupported('a named character, \\N{…}', 'Write the character itself, or \\x{…}.');
  const control = reader.consume(/^\\([aefnrtv])/);
  if (control) return CONTROLS[control[1]];
  const plain =
    reader.consume(/^(?:\\([^a-zA-Z0-9])|[^\\])/u) ?? reader.fail('an unknown or unfinished escape');
  return (plain[1] ?? plain[0]).codePointAt(0)!;
}

/** Reads a class in brackets or an escape that stands for a class, if one comes next. */
export function readSet(reader: PatternReader): CharacterSet | undefined {
  if (reader.consume(/^\[/)) return reader.nested(() => readClass(reader));
  const found = reader.consume(/^\\(?:([dDhHsSvVwW])|([pP])(?:\{([^}]*)\}|([A-Z])))/);
  if (!found) return undefined;
  const letter = found[1] ?? found[2];
  const set = found[1]
    ? shorthandSet(reader, letter.toLowerCase())
    : propertySet(reader, found[3] ?? found[4]);
  return letter < 'a' ? complement(set) : set;
}

function checkMember(reader: PatternReader): void {
  if (reader.lookingAt(/^$/)) reader.fail('an unclosed [');
  if (reader.has('x') && reader.lookingAt(/^[ \t-\r#]/))
    reader.unsupported(
      'a space or # inside a class under the flag x',
      'Put a backslash before it, or leave it out.',
    );
}

function readMember(reader: PatternReader): CharacterSet {
  checkMember(reader);
  // Before a hyphen, \v is the vertical tab and not a class.
  const set = reader.lookingAt(/^\\v-/) ? undefined : readSet(reader);
  if (set) return set;
  const low = readLiteral(reader);
  if (!reader.consume(/^-(?![[\]])/)) return literalSet(reader, low);
  checkMember(reader);
  const high = readLiteral(reader);
  return high >= low ? rangeSet(reader, low, high) : reader.fail('a range that runs backwards');
}

/** `^` applies to the whole class, and `&&` binds more loosely than members that stand side by side. */
function readClass(reader: PatternReader): CharacterSet {
  const negated = reader.consume(/^\^/);
  const operands: CharacterSet[] = [];
  do {
    const isFirst = operands.length === 0;
    if (reader.lookingAt(isFirst ? /^&&/ : /^(&&|\])/)) reader.unsupported('&& with nothing on one side');
    const members: CharacterSet[] = [];
    do {
      if (!isFirst && reader.lookingAt(/^&/))
        reader.unsupported('a single & after &&', 'Put a backslash before it.');
      members.push(readMember(reader));
    } while (!reader.lookingAt(/^(&&|\])/));
    operands.push(union(members));
  } while (reader.consume(/^(&&|\])/)![0] === '&&');
  return negated ? complement(intersection(operands)) : intersection(operands);
}
