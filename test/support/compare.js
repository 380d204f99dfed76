// Compares two answers in the fixtures' plain form. It uses no part of the library, or of Node.

/** JSON, with what JSON would lose or refuse as text. */
const inspect = (whole) =>
  JSON.stringify(whole, (_, value) => {
    if (Object.is(value, -0)) return '<-0>';
    const isLost = typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
    return isLost ? `<${value}>` : value;
  });

const isSparse = (value) => value?.indices !== undefined;

function differ(where, actual, expected) {
  const brief = (value) => String(inspect(value)).slice(0, 400);
  throw new Error(`${where}: got ${brief(actual)}, expected ${brief(expected)}`);
}

function isClose(actual, expected, tolerance = 1e-12) {
  if (!Number.isFinite(expected)) return Object.is(actual, expected);
  return Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected));
}

/** Statistics in `describe` are text, whose last digits depend on the order of summation. */
function isSameNumericText(actual, expected) {
  const isLong = Math.max(actual.length, expected.length) > 12;
  return (
    isLong &&
    actual.includes('E') === expected.includes('E') &&
    Number.isFinite(Number(expected)) &&
    isClose(Number(actual), Number(expected))
  );
}

function slotsOf(vector) {
  if (!isSparse(vector)) return { size: vector.length, slots: new Map(vector.entries()) };
  return { size: vector.size, slots: new Map(vector.indices.map((index, i) => [index, vector.values[i]])) };
}

/** The rules under which numbers must have the same bits, so that 0 is not -0. All NaNs are one value. */
export const BITS = { bits: true };

/** Vectors are compared by value, whether dense or sparse. */
export function assertSame(actual, expected, rules = {}, where = 'result') {
  if (rules.bits ? Object.is(actual, expected) : actual === expected) return;
  if (typeof actual !== typeof expected || actual === null || expected === null)
    differ(where, actual, expected);
  if (typeof expected === 'number' && !rules.bits && isClose(actual, expected, rules.tolerance)) return;
  if (typeof expected === 'string' && rules.numericText && isSameNumericText(actual, expected)) return;
  if (typeof expected !== 'object') differ(where, actual, expected);

  if (isSparse(actual) || isSparse(expected)) {
    const [got, wanted] = [slotsOf(actual), slotsOf(expected)];
    assertSame(got.size, wanted.size, { tolerance: 0 }, `${where}, size`);
    for (const slot of new Set([...got.slots.keys(), ...wanted.slots.keys()])) {
      assertSame(got.slots.get(slot) ?? 0, wanted.slots.get(slot) ?? 0, rules, `${where}[${slot}]`);
    }
    return;
  }
  const keys = Object.keys(expected);
  if (Object.keys(actual).length !== keys.length) differ(where, actual, expected);
  for (const key of keys) assertSame(actual[key], expected[key], rules, `${where}[${key}]`);
}

/** Negates each principal component that points the other way, in every row at once. */
function alignSigns(rows, expectedRows, column) {
  const agreement = (slot) =>
    rows.reduce((sum, row, i) => sum + row[column][slot] * expectedRows[i][column][slot], 0);
  const signs = rows[0]?.[column].map((_, slot) => (agreement(slot) < 0 ? -1 : 1));
  return rows.map((row) =>
    row.with(
      column,
      row[column].map((value, slot) => value * signs[slot]),
    ),
  );
}

export function assertSameTable(actual, expected, rules = {}) {
  assertSame(actual.schema, expected.schema, {}, 'schema');
  assertSame(actual.rows.length, expected.rows.length, { tolerance: 0 }, 'row count');
  const ordered = (rows) =>
    rules.anyOrder ? rows.toSorted((a, b) => (inspect(a) < inspect(b) ? -1 : 1)) : rows;
  let rows = ordered(actual.rows);
  for (const name of rules.anySign ?? []) {
    rows = alignSigns(
      rows,
      expected.rows,
      expected.schema.findIndex(([each]) => each === name),
    );
  }
  assertSame(rows, ordered(expected.rows), rules, 'rows');
}

/** Whether a fixture's `expect` says that the case fails. */
export const isRefusal = (expected) => expected.error !== undefined || expected.code !== undefined;

/** Holds what the library threw, or `undefined` if it threw nothing, to the code of a fixture that fails. */
export function assertRefusal(thrown, expected) {
  if (thrown !== undefined && thrown.name !== 'CinderError') throw thrown;
  const got = thrown ? `${thrown.code} (${thrown.message})` : 'no error';
  if (expected.error === undefined)
    throw new Error('The fixture has a "code" but no "error". Record its answer, or remove the code.');
  if (expected.code === undefined) {
    throw new Error(
      `The fixture has an "error" but no "code". Add "code" beside it, with the code in docs/errors.md ` +
        `for this cause: ${expected.error}\nThe library gave ${got}.`,
    );
  }
  if (thrown?.code !== expected.code)
    throw new Error(`error: got ${got}, expected ${expected.code} (${expected.error})`);
}

/** Calls `action`, which must throw as `assertRefusal` demands. */
export function assertRefuses(action, expected) {
  let thrown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  assertRefusal(thrown, expected);
}

/**
 * Compares whole answers: a table, several tables, a value or an error, with any fitted values.
 * Any two errors agree, since Spark gives no code. `assertRefusal` holds the library to one.
 */
export function assertSameAnswer(actual, expected, rules = {}) {
  if (expected.error !== undefined || actual.error !== undefined) {
    if (expected.error === undefined || actual.error === undefined)
      differ('error', actual.error, expected.error);
    return;
  }
  if ('value' in expected) assertSame(actual.value, expected.value, rules);
  if (expected.table) assertSameTable(actual.table, expected.table, rules);
  if (expected.tables) {
    assertSame(actual.tables.length, expected.tables.length, {}, 'number of tables');
    expected.tables.forEach((table, i) => assertSameTable(actual.tables[i], table, rules));
  }
  if (expected.fitted) assertSame(actual.fitted, expected.fitted, rules, 'fitted');
}
