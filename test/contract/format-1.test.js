// Models as users have saved them. A file in `fixtures/format-1` is never changed: the library must go on reading it.
import { readdirSync, readFileSync } from 'node:fs';
import * as cinderml from 'cinderml';
import { describe, expect, test } from 'vitest';
import { Stage } from '../../bindings/ml/stage/stage.js';
import { fixtureFolder, parseCases } from '../support/cases.js';
import { assertSameTable } from '../support/compare.js';
import { expectError, frameOf, plainRows, plainTable, rowsOf } from '../support/library.js';

const { fromJSON } = cinderml;
const files = readdirSync(fixtureFolder('format-1'));
const textOf = (file) => readFileSync(new URL(file, fixtureFolder('format-1')), 'utf8');

test('every class has a sample, which `npm run renew` adds', () => {
  const classes = Object.keys(cinderml).filter((name) => cinderml[name].prototype instanceof Stage);
  expect(classes.filter((name) => !files.includes(`${name}.json`))).toEqual([]);
});

describe.each(files)('%s', (file) => {
  const { saved } = JSON.parse(textOf(file));
  const { defaults = {}, input, expected, compare } = parseCases(textOf(file));

  test('gives its output, by table and by row', () => {
    const stage = fromJSON(JSON.stringify(saved));
    expect(stage).toBeInstanceOf(cinderml[file.split('.')[0]]);
    const model = stage.fit?.(frameOf(input)) ?? stage;
    const output = model.transform(frameOf(input));
    expect(output.dtypes).toEqual(expected.schema);
    // What Word2Vec learns is no part of the format, so its sample has only the schema.
    if (!expected.rows) return;
    assertSameTable(plainTable(output), expected, compare);
    const rows = rowsOf(input).flatMap((row) => model.transformRow(row) ?? []);
    assertSameTable(plainRows(rows, expected.schema), expected, compare);
  });

  test('is saved again whole', () => expect(JSON.parse(JSON.stringify(fromJSON(saved)))).toEqual(saved));

  test('has the same defaults for the parameters that it leaves out', () => {
    const { params } = cinderml[saved.class].kind;
    for (const [name, value] of Object.entries(defaults)) expect(params[name].fallback('uid')).toEqual(value);
  });
});

test('a newer format is refused as such, whatever else it has changed and wherever it is', () => {
  const newer = { format: 'cinderml', version: 2, kind: { $tag: 1 } };
  const around = { format: 'cinderml', version: 1, class: 'Pipeline', params: { stages: [newer] } };
  for (const saved of [newer, around])
    expectError(() => fromJSON(saved), 'UNSUPPORTED', /format 2, which is newer.*Upgrade cinderml/);
});
