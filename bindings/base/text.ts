// Text as Spark and Java order it and change its case.
import { lazy } from './lazy.js';

/** Moves surrogates above every other code unit, which is where their code points lie. */
export function unitRank(unit: number): number {
  if (unit < 0xd800) return unit;
  return unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}

/** Orders strings as Spark does, by their UTF-8 bytes. `<` differs in putting an emoji before U+E000. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  let i = 0;
  while (i < shared && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return i < shared ? unitRank(a.charCodeAt(i)) - unitRank(b.charCodeAt(i)) : a.length - b.length;
}

/** Engines share the storage of a string from this length on. */
const MIN_SHARED_LENGTH = 13;

/** The same text, which does not keep alive a long string that it may have been cut from. */
export function detached(text: string): string {
  return text.length < MIN_SHARED_LENGTH ? text : ` ${text}`.slice(1);
}

// Java writes Σ as ς when it is the last cased letter of a word that has another. JavaScript looks only at
// the neighbouring characters, so the two disagree beside digits and punctuation.

const CASED = /(?![ªº])\p{Cased}/u;

/** Words as Java finds them: letters and numbers, each of which may have certain punctuation inside. */
const wordPattern = lazy(() => {
  const invisible = String.raw`(?:(?!\u00ad)\p{Cf})`;
  const marks = String.raw`(?:[\p{Mn}\p{Me}]|${invisible})*`;
  const letters = String.raw`(?:(?![\u3005\u3041-\u30fe\u4e00-\u9fa5\uf900-\ufa2d])[\p{L}\p{Mc}]${marks})+`;
  const digits = String.raw`(?:\p{N}${marks})+`;
  const word = String.raw`${letters}(?:[\p{Pd}\p{Pc}\u00ad\u2027"'.]${invisible}*${letters})*`;
  const number = String.raw`${digits}(?:["',\u066b.]${invisible}*${digits})*`;
  return new RegExp(`(?:${word}|${number})+`, 'gu');
});

function withFinalSigma(word: string): string {
  const last = word.lastIndexOf('Σ');
  const isFinal = last > 0 && CASED.test(word.slice(0, last)) && !CASED.test(word.slice(last + 1));
  return isFinal ? `${word.slice(0, last)}ς${word.slice(last + 1)}` : word;
}

/** Lower-cases as Java does in the root locale. */
export function lowerCase(text: string): string {
  if (!text.includes('Σ')) return text.toLowerCase();
  return text.replace(wordPattern(), withFinalSigma).replaceAll('Σ', 'σ').toLowerCase();
}
