import { CinderError } from '../../base/errors.js';
import type { Fragment } from './fragments.js';
import { PatternParser } from './parser.js';
import { PatternReader } from './reader.js';

/** V8 would otherwise find empty matches between the halves of a surrogate pair. */
const BETWEEN_CHARACTERS = '(?:^|(?<=[^]))';

export interface Translation extends Pick<Fragment, 'simple'> {
  readonly regex: RegExp;
}

/**
 * A global RegExp that matches what `pattern` matches in Java 17. It throws if the pattern is malformed, or
 * has a construct that cannot be given Java's meaning. It never runs the pattern, which might not end.
 *
 * Java's group n is `match.groups['$n']`, and `match[n]` too unless the pattern has atomic parts. In a
 * repeated group it holds only what the last iteration captured.
 */
export function translateJavaPattern(pattern: string): Translation {
  const { source, minLength, simple } = new PatternParser(new PatternReader(pattern)).readPattern();
  try {
    return { regex: new RegExp(minLength === 0 ? BETWEEN_CHARACTERS + source : source, 'gu'), simple };
  } catch (error) {
    throw regexEngineError(error);
  }
}

/** An engine compiles a RegExp on first use, and gives up if that, or the backtracking, needs too much stack. */
export function regexEngineError(cause: unknown): CinderError {
  if (cause instanceof CinderError) return cause;
  const reason = 'The pattern needs more memory than the runtime gives. Simplify it, or shorten the text.';
  return new CinderError('TOO_LARGE', reason, { cause });
}
