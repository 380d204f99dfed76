import { holdsAt } from '../../../base/bytes.js';
import { CinderError } from '../../../base/errors.js';

export function damaged(problem: string, source?: string, cause?: unknown): CinderError {
  const place = source === undefined ? { cause } : { source, cause };
  return new CinderError('INVALID_MODEL', `${problem}. Copy the whole model again, or save it again.`, place);
}

/** Whatever was thrown while a file was decoded, as an error that names the file. */
export function asDamaged(error: unknown, source: string): CinderError {
  if (error instanceof CinderError)
    return error.at({ source }, error.code === 'MALFORMED_INPUT' ? 'INVALID_MODEL' : error.code);
  return damaged(`It is cut off or altered (${(error as Error)?.message})`, source, error);
}

/** Runs `work`, which decodes the file `source`. */
export function decoding<T>(source: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw asDamaged(error, source);
  }
}

export function refusePointer(bytes: Uint8Array): void {
  if (!holdsAt(bytes, 0, 'version https://git-lfs')) return;
  const reason = 'It is a Git LFS pointer. Fetch the file itself with `git lfs pull`.';
  throw new CinderError('INVALID_MODEL', reason);
}
