// A fixture that fails passes only when the library fails with its code.
import * as cinderml from 'cinderml';
import * as io from 'cinderml/io';
import { expect, test } from 'vitest';
import { assertParity } from '../support/parity.js';
import { MODELS, saved, vectors } from '../support/predictor-cases.js';
import { checkerFor } from '../support/predictors.js';

const error = 'n given invalid value 0.';
const columns = { inputCol: 'x', outputCol: 'y' };
const wordsOf = (cell) => ({ schema: [['x', 'array<string>']], rows: [[cell]] });

function checking(params, changes) {
  const stages = [{ class: 'NGram', params: { ...columns, ...params } }];
  const fixture = { stages, input: wordsOf(['a']), expect: { error, code: 'INVALID_PARAM' }, ...changes };
  return () => assertParity(cinderml, fixture);
}

test('the recorded code passes', () => expect(checking({ n: 0 })).not.toThrow());

test.each([
  ['a misspelt parameter', { m: 0 }, {}, /got UNKNOWN_PARAM .* expected INVALID_PARAM/],
  ['a misspelt column', { inputCol: 'z' }, {}, /got MISSING_COLUMN .* expected INVALID_PARAM/],
  ['a case that runs', { n: 1 }, {}, /got no error, expected INVALID_PARAM/],
  ['an error with no code', { n: 0 }, { expect: { error } }, /Add "code" beside it/],
  ['a code with no error', { n: 0 }, { expect: { code: 'INVALID_PARAM' } }, /Record its answer/],
  ['a table that cannot be made', {}, { input: wordsOf([{}]), expect: { error, code: 'WRONG_TYPE' } }, /"x"/],
])('%s fails', (_, params, changes, message) => expect(checking(params, changes)).toThrow(message));

test("a predictor's refusal needs its code too", async () => {
  const model = cinderml.fromJSON(saved('KMeansModel', MODELS.KMeansModel));
  const scoring = (code) => checkerFor(cinderml, io)(model, vectors([1]), { error: 'sizes differ', code });
  await scoring('SIZE_MISMATCH');
  await expect(scoring('NULL_VALUE')).rejects.toThrow(/got SIZE_MISMATCH .* expected NULL_VALUE/);
  await expect(scoring(undefined)).rejects.toThrow(/Add "code" beside it/);
});
