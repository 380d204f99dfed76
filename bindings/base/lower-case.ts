// Java writes Σ as ς when it is the last cased letter of a word that has another. JavaScript looks only at
// the neighbouring characters, so the two disagree beside digits and punctuation.
import { lazy } from './lazy.js';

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
