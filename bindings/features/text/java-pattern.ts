import type { Fragment } from './patterns/fragments.js';
import { PatternParser } from './patterns/parser.js';
import { PatternReader } from './patterns/reader.js';

/** V8 would otherwise find empty matches between the halves of a surrogate pair. */
const BETWEEN_CHARACTERS = '(?:^|(?<=[^]))';

export interface Translation extends Pick<Fragment, 'simple'> {
  readonly regex: RegExp;
}

export function translateJavaPattern(pattern: string): Translation {
  const reader = new PatternReader(pattern);
  const { source, shortest, simple } = new PatternParser(reader).readPattern();
  try {
    const regex = new RegExp(shortest === 0 ? BETWEEN_CHARACTERS + source : source, 'gu');
    // An engine compiles on first use, and only then finds that a pattern is too large.
    '\u0100'.search(regex);
    return { regex, simple };
  } catch {
    return reader.refuse('too many parts', 'Shorten it.');
  }
}

/**
 * A global RegExp that matches what `pattern` matches in Java 17. It throws if the pattern is malformed, or
 * has a construct that cannot be given Java's meaning.
 *
 * Java's group n is `match.groups['$n']`, and `match[n]` too unless the pattern has atomic parts. In a
 * repeated group it holds only what the last round captured.
 */
export function compileJavaPattern(pattern: string): RegExp {
  return translateJavaPattern(pattern).regex;
}
