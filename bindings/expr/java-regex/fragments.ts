// Translated parts of a pattern, with what must be known to tell whether Java and JavaScript agree on them.
import type { CharacterSet } from './sets.js';

export interface Fragment {
  readonly source: string;
  /** The fewest and the most characters that it can match. */
  readonly minLength: number;
  readonly maxLength: number;
  /** Whether it has alternatives or a repetition of varying count. */
  readonly branches?: boolean;
  /** Whether it may try an empty match before a longer one. */
  readonly prefersEmpty?: boolean;
  /** Whether it is a bare `\R`. */
  readonly isLineBreak?: boolean;
  /** Set if it is nothing but one character of a set, or the longest run of such characters. */
  readonly simple?: 'character' | 'run';
}

export const assertion = (source: string): Fragment => ({ source, minLength: 0, maxLength: 0 });

export const character = ({ source }: CharacterSet): Fragment => ({
  source,
  minLength: 1,
  maxLength: 1,
  simple: 'character',
});

export function sequence(parts: readonly Fragment[]): Fragment {
  if (parts.length === 1) return parts[0];
  const minLength = parts.reduce((sum, part) => sum + part.minLength, 0);
  return {
    source: parts.map((part) => part.source).join(''),
    minLength,
    maxLength: parts.reduce((sum, part) => sum + part.maxLength, 0),
    branches: parts.some((part) => part.branches),
    prefersEmpty: minLength === 0 && parts.some((part) => part.prefersEmpty),
  };
}

export function alternation(options: readonly Fragment[]): Fragment {
  if (options.length === 1) return options[0];
  const firstEmpty = options.findIndex((option) => option.minLength === 0);
  return {
    source: `(?:${options.map((option) => option.source).join('|')})`,
    minLength: options.reduce((least, option) => Math.min(least, option.minLength), Infinity),
    maxLength: options.reduce((most, option) => Math.max(most, option.maxLength), 0),
    branches: true,
    prefersEmpty: options.some(
      (option, i) => option.prefersEmpty || (firstEmpty >= 0 && i > firstEmpty && option.maxLength > 0),
    ),
    simple: options.every((option) => option.simple === 'character') ? 'character' : undefined,
  };
}

export function repetition(body: Fragment, min: number, max: number, lazy: boolean): Fragment {
  // JavaScript's `?` rejects an empty match of its body, which Java takes.
  if (min === 0 && max === 1) return alternation(lazy ? [assertion(''), body] : [body, assertion('')]);
  const isRun = body.simple === 'character' && min === 1 && max === Infinity && !lazy;
  return {
    source: `(?:${body.source}){${min},${max === Infinity ? '' : max}}${lazy ? '?' : ''}`,
    minLength: body.minLength * min,
    maxLength: body.maxLength && max && body.maxLength * max,
    branches: body.branches || min < max,
    prefersEmpty: body.prefersEmpty || (lazy && body.minLength * min === 0),
    simple: isRun ? 'run' : undefined,
  };
}
