// The sample of a stage that `stage-samples.js` does not list, from its declaration and its first fixture.
import * as cinderml from 'cinderml';
import { runnableFixtures } from './cases.js';
import { makersFor } from './plain-form.js';

const { rowsOf } = makersFor(cinderml);
const fixtures = runnableFixtures();

const namesColumns = (param) => /Cols?$/.test(param);
const entriesWhere = (object, test) => Object.entries(object).filter(([key]) => test(key));

/** The parameters and training rows of the first fixture that has this stage alone. */
export function firstUseOf(name) {
  const fixture = fixtures.find(({ stages }) => stages.length === 1 && stages[0].class === name);
  if (!fixture) return undefined;
  const { stages, input } = fixture;
  return { params: stages[0].params, types: new Map(input.schema), rows: rowsOf(input) };
}

/**
 * The columns that a use reads, each with its type, its cells and its name in a sample, and the sample's parameters.
 * The first input and the first output take the names that a test asks for. With `usesDefaults`, only the parameters
 * that name columns or have no default are set.
 */
export function renamed(name, { params, types, rows }, { usesDefaults }) {
  const declared = cinderml[name].kind.params;
  const defaults = entriesWhere(declared, namesColumns)
    .map(([param, { fallback }]) => [param, fallback?.('uid')])
    .filter(([param, column]) => (param === 'outputCol' ? column && !params.outputCols : types.has(column)));
  const given = { ...Object.fromEntries(defaults), ...params };
  const named = Object.keys(declared).flatMap((param) => (namesColumns(param) && given[param]) || []);
  const inputs = [...new Set(named.filter((column) => types.has(column)))];
  const output = named.find((column) => !types.has(column));
  const nameOf = (column, [x, y]) => (column === inputs[0] ? x : column === output ? y : `other_${column}`);
  const isSet = (param) => !usesDefaults || namesColumns(param) || !declared[param].fallback;
  const rename = (value, names) =>
    Array.isArray(value) ? value.map((column) => nameOf(column, names)) : nameOf(value, names);
  return {
    inputs: inputs.map((column) => ({
      type: types.get(column),
      cells: rows.map((row) => row[column]),
      nameIn: (names) => nameOf(column, names),
    })),
    params: (...names) =>
      Object.fromEntries(
        entriesWhere(given, isSet).map(([param, value]) => [
          param,
          namesColumns(param) ? rename(value, names) : value,
        ]),
      ),
  };
}
