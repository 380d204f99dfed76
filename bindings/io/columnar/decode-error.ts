import { CinderError, locate, type Place } from '../../base/errors.js';

/** `problem` is a clause such as "a page is cut off", for `asDecodeError` to put in its sentence. */
export function ensure(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Error(problem);
}

/** Wraps whatever is thrown while a file is decoded. */
export function asDecodeError(format: string, error: unknown, place: Place): unknown {
  if (error instanceof CinderError) return locate(error, place);
  const reason = `The ${format} file cannot be decoded (${(error as Error)?.message}). If it is damaged, copy or save it again.`;
  return new CinderError('MALFORMED_INPUT', reason, { ...place, cause: error });
}

export function cutOff(format: string): CinderError {
  const reason = `The ${format} file is cut off before its end. Copy or save it again.`;
  return new CinderError('MALFORMED_INPUT', reason);
}
