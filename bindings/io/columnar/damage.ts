import { CinderError } from '../../base/cinder-error.js';

/** `fault` is a clause such as "a page is cut off", for `asDamage` to put in its sentence. */
export function ensure(isSound: unknown, fault: string): asserts isSound {
  if (!isSound) throw new Error(fault);
}

/** Whatever is thrown while a file is decoded. */
export function asDamage(format: string, error: unknown): CinderError {
  if (error instanceof CinderError) return error;
  const reason = `The ${format} file cannot be decoded (${(error as Error)?.message}). If it is damaged, copy or save it again.`;
  return new CinderError('MALFORMED_INPUT', reason, { cause: error });
}
