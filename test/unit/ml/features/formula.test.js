import { DataFrame, fromJSON, RFormula } from 'cinderml';
import { expect, test } from 'vitest';
import { expectError } from '../../../support/library.js';

const frame = DataFrame.fromColumns({ y: ['no', 'yes', 'yes'], a: [1, 2, 3], c: ['u', 'u', 'v'] });
const fit = (formula, params) => new RFormula({ formula, ...params }).fit(frame);

test.each(['error', 'skip', 'keep'])('serves a row that has no response, with %s', (handleInvalid) => {
  const model = fit('y ~ a:c', { handleInvalid });
  const expected = handleInvalid === 'keep' ? [0, 4, 0] : [0, 4];
  for (const each of [model, fromJSON(JSON.stringify(model))]) {
    expect(each.transformRow({ a: 4, c: 'v', y: 'no' }).label).toBe(1);
    const row = each.transformRow({ a: 4, c: 'v' });
    expect(Object.keys(row)).toEqual(['a', 'c', 'features']);
    expect(row.features.toArray()).toEqual(expected);
  }
});

test('shows the terms that it resolved', () => {
  expect(fit('y ~ .^2 - 1').resolvedFormula).toEqual({
    label: 'y',
    terms: [['a'], ['c'], ['a', 'c']],
    hasIntercept: false,
  });
});

test("errors name the formula's own stage and columns", () => {
  const model = fit('y ~ a + c');
  expectError(
    () => model.transformRow({ a: 1, c: 'w' }),
    'INVALID_VALUE',
    /^RFormulaModel, column "c": .*"w"/,
  );
  expectError(() => model.transformRow({ a: null, c: 'u' }), 'NULL_VALUE', /^RFormulaModel, column "a"/);
  expectError(
    () => fit('y ~ a:c').transformRow({ a: null, c: 'u' }),
    'NULL_VALUE',
    /^RFormulaModel, column "a"/,
  );
});

test('says where a formula goes wrong', () => {
  expectError(() => fit('y ~ log(a)'), 'INVALID_PARAM', /character 8, where it has "\(a\)"/);
  expectError(() => fit('y ~ (a + c'), 'INVALID_PARAM', /needs \) at character 11, where it ends/);
});

test('takes a dotted name literally', () => {
  const dotted = DataFrame.fromColumns({ 'Sepal.Length': [5], 'Petal.Width': [2] });
  const model = new RFormula({ formula: 'Sepal.Length ~ Petal.Width' }).fit(dotted);
  const [{ features, label }] = model.transform(dotted).toRows();
  expect([features.toArray(), label]).toEqual([[2], 5]);
});
