// The library, as the tests of its source reach it.
import * as cinderml from 'cinderml';
import { expect } from 'vitest';
import { makersFor } from './plain-form.js';

const { CinderError } = cinderml;

export { plain, plainRows, plainTable } from './plain-form.js';
export const { rowsOf, frameOf, stageOf, pipelineOf } = makersFor(cinderml);

/** Asserts that `action` throws a CinderError with this code, whose message matches `pattern`. */
export function expectError(action, code, pattern = /./) {
  let thrown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(CinderError);
  expect(thrown.message).toMatch(pattern);
  expect(thrown.code).toBe(code);
}
