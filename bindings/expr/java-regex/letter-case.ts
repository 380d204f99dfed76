// JavaScript's `i` flag holds for a whole pattern and folds other letters than Java's, so each case is listed.
import { lazy } from '../../base/lazy.js';
import type { PatternReader } from './reader.js';
import { type CharacterSet, escaped, setOf } from './sets.js';

/** A letter, its upper case, and the lower case of that. */
type Cases = readonly [code: number, upper: number, folded: number];

const LAST_CASED = 0x1e943;
const SHARP_S = 0xdf;

const asciiCases = lazy(() => listCases(0x7f));
const unicodeCases = lazy(() => listCases(LAST_CASED));

/** Java maps one character to one, whereas JavaScript may give several. */
function listCases(last: number): Cases[] {
  const all: Cases[] = [];
  const hasCase = /\p{Changes_When_Casemapped}/u;
  for (let code = 0; code <= last; code++) {
    const letter = String.fromCodePoint(code);
    if (!hasCase.test(letter)) continue;
    const [first, second] = letter.toUpperCase();
    // A Greek letter with a subscript iota has its capital eight or nine places on.
    const capital = [code + 8, code + 9].find((each) => String.fromCodePoint(each).toLowerCase() === letter);
    const upper = second ? (capital ?? code) : first.codePointAt(0)!;
    all.push([code, upper, String.fromCodePoint(upper).toLowerCase().codePointAt(0)!]);
  }
  return all;
}

function casesFor(reader: PatternReader): Cases[] {
  if (!reader.has('i')) return [];
  return reader.has('u') ? unicodeCases() : asciiCases();
}

const listed = (cases: Cases[]): string => cases.map(([code]) => escaped(code)).join('');

export function rangeSet(reader: PatternReader, low: number, high: number): CharacterSet {
  const inRange = (code: number): boolean => code >= low && code <= high;
  const others = casesFor(reader).filter((cases) => !inRange(cases[0]) && cases.some(inRange));
  return setOf(reader.charge(`${escaped(low)}-${escaped(high)}${listed(others)}`));
}

/** Java lets ß match ẞ only where it is one of several literal characters in a row. */
export function literalSet(reader: PatternReader, code: number, inRow = false): CharacterSet {
  const all = code === SHARP_S && !inRow ? [] : casesFor(reader);
  const folded = all.find((cases) => cases[0] === code)?.[2];
  return setOf(reader.charge(listed(all.filter((cases) => cases[2] === folded)) || escaped(code)));
}
