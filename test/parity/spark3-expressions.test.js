// With ANSI mode off, each expression gives the name, type and cells that Spark 3.5 gave, by table and by row.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseCases } from '../support/cases.js';
import { differenceOf, evaluateHere, SPARK3_EXPRESSIONS } from '../support/expressions.js';

const { input, cases } = parseCases(readFileSync(SPARK3_EXPRESSIONS, 'utf8'));

test.each(cases.map((each) => [each.expression, each]))('%s', (expression, sparks) => {
  expect(differenceOf(evaluateHere(expression, input, false), sparks)).toBeUndefined();
});
