import { expectError } from './library.js';

/** As `expectError`, for a promise. */
export async function expectRejection(promise, code, pattern) {
  const [{ status, reason }] = await Promise.allSettled([promise]);
  const rethrow = () => {
    if (status === 'rejected') throw reason;
  };
  expectError(rethrow, code, pattern);
}
