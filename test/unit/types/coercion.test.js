import { expect, test } from 'vitest';
import {
  batchType,
  canAssign,
  canCastImplicitly,
  commonType,
  inferredType,
  isSameKind,
  widensTo,
} from '../../../bindings/types/coercion.js';

const NONE = undefined;

// Two types, and what they become in SQL and union, in a stream's batches, and in a column of JS values.
test.each([
  ['date', 'date', 'date', 'date', 'date'],
  ['void', 'vector', 'vector', 'vector', 'vector'],
  ['int', 'bigint', 'bigint', 'bigint', NONE],
  ['int', 'float', 'double', 'double', NONE],
  ['bigint', 'double', 'double', 'double', 'bigint'],
  ['int', 'decimal(3,2)', 'decimal(12,2)', 'decimal(12,2)', NONE],
  ['decimal(38,0)', 'decimal(3,2)', 'decimal(38,0)', 'decimal(38,0)', NONE],
  ['date', 'timestamp', 'timestamp', 'timestamp', NONE],
  ['string', 'int', 'bigint', NONE, NONE],
  ['string', 'float', 'double', NONE, NONE],
  ['string', 'date', 'date', NONE, NONE],
  ['string', 'boolean', 'boolean', NONE, NONE],
  ['string', 'vector', NONE, NONE, NONE],
  ['boolean', 'int', NONE, NONE, NONE],
  ['date', 'double', NONE, NONE, NONE],
  ['array<int>', 'array<double>', 'array<double>', 'array<double>', NONE],
  ['array<void>', 'array<string>', 'array<string>', 'array<string>', 'array<string>'],
  ['array<double>', 'double', NONE, NONE, NONE],
  ['array<double>', 'vector', NONE, 'vector', 'vector'],
  ['array<string>', 'vector', NONE, NONE, NONE],
])('%s and %s give %s, %s and %s, either way round', (a, b, ...expected) => {
  const rules = [commonType, batchType, inferredType];
  expect(rules.map((rule) => rule(a, b))).toEqual(expected);
  expect(rules.map((rule) => rule(b, a))).toEqual(expected);
});

const RULES = { widensTo, isSameKind, canCastImplicitly, canAssign };

test.each([
  ['int', 'double', ['widensTo', 'isSameKind', 'canCastImplicitly', 'canAssign']],
  ['double', 'int', ['isSameKind', 'canCastImplicitly', 'canAssign']],
  ['int', 'float', ['isSameKind', 'canCastImplicitly', 'canAssign']],
  ['date', 'timestamp', ['widensTo', 'isSameKind', 'canCastImplicitly', 'canAssign']],
  ['timestamp', 'date', ['isSameKind', 'canCastImplicitly', 'canAssign']],
  ['void', 'int', ['widensTo', 'canCastImplicitly', 'canAssign']],
  ['string', 'date', ['canCastImplicitly', 'canAssign']],
  ['date', 'string', ['canCastImplicitly', 'canAssign']],
  ['boolean', 'int', ['canAssign']],
  ['array<int>', 'string', ['canAssign']],
  ['int', 'timestamp', []],
  ['timestamp', 'double', []],
])('from %s to %s, only %j hold', (from, to, expected) => {
  expect(Object.keys(RULES).filter((name) => RULES[name](from, to))).toEqual(expected);
});
