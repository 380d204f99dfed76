// A model's names are data: they reach no prototype, and no place outside its folder.
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as cinderml from 'cinderml';
import * as paths from 'cinderml/node';
import { readSparkModel, writeSparkModel, zipSparkModel } from 'cinderml/spark';
import { zipSync } from 'fflate';
import { afterAll, describe, expect, test } from 'vitest';
import { frameOf, pipelineOf, plainTable } from '../support/library.js';
import { expectRejection } from '../support/rejection.js';
import { asSparkSaves, bytesOf, savedStage, under } from '../support/spark-folders.js';

const { fromJSON, Imputer, NGram, PipelineModel } = cinderml;
const root = mkdtempSync(join(tmpdir(), 'cinderml-'));
afterAll(() => rmSync(root, { recursive: true }));

const withUid = (stage, uid) => fromJSON({ ...stage.toJSON(), uid });

test.each(['__proto__', 'constructor'])('%s is an ordinary column, label, word and uid', async (name) => {
  const other = name === 'constructor' ? '__proto__' : 'constructor';
  const frame = frameOf({
    schema: Object.entries({ [name]: 'double', [other]: 'string', words: 'array<string>' }),
    rows: [
      [1, name, [name, other]],
      [null, other, [name]],
      [4, name, ['toString', name]],
    ],
  });
  const stages = Object.entries({
    Imputer: { inputCols: [name], outputCols: [name] },
    CategoryImputer: { inputCols: [other] },
    StringIndexer: { inputCol: other, outputCol: 'index' },
    IndexToString: { inputCol: 'index', outputCol: 'back' },
    CountVectorizer: { inputCol: 'words', outputCol: 'counts' },
    Word2Vec: { inputCol: 'words', outputCol: 'meaning', vectorSize: 2, minCount: 1 },
    RFormula: { formula: 'index ~ . - words - back - counts - meaning' },
  }).map(([each, params]) => ({ class: each, params }));
  const fitted = pipelineOf(stages).fit(frame).stages;
  const model = withUid(new PipelineModel({ stages: fitted.map((stage) => withUid(stage, name)) }), name);
  const zip = zipSparkModel(await writeSparkModel(model));
  for (const loaded of [
    fromJSON(JSON.stringify(model)),
    await readSparkModel(zip, { schema: frame.dtypes }),
  ]) {
    expect(new Set([loaded, ...loaded.stages].map(({ uid }) => uid))).toEqual(new Set([name]));
    expect(loaded.transform(frame).column('back').toArray()).toEqual([name, other, name]);
    expect(plainTable(loaded.transform(frame))).toEqual(plainTable(model.transform(frame)));
    expect(Object.entries(loaded.transformRow(frame.toRows()[1]))[0]).toEqual([name, 2.5]);
  }
  expect(Object.keys(Object.prototype)).toEqual([]);
});

test('a key named __proto__ is an unknown parameter', async () => {
  const params = JSON.parse('{"__proto__": {"n": 3}}');
  expect(() => fromJSON({ ...new NGram().toJSON(), params })).toThrow(/no parameter "__proto__"/);
  await expectRejection(readSparkModel(savedStage('feature.NGram', params)), 'UNSUPPORTED', /"__proto__"/);
});

describe('by path', () => {
  test('a uid writes nothing outside the folder', async () => {
    const parent = mkdtempSync(join(root, 'write-'));
    const stages = [withUid(new NGram(), '/../../../out')];
    await paths.writeSparkModel(new PipelineModel({ stages }), join(parent, 'model'));
    expect(readdirSync(parent)).toEqual(['model']);
    expect(readdirSync(join(parent, 'model/stages'))).toEqual(['0___________out']);
  });

  test('a uid or a zip entry reads nothing outside it', async () => {
    const parent = mkdtempSync(join(root, 'read-'));
    await paths.writeSparkModel(new NGram(), join(parent, 'out'));
    await paths.writeSparkModel(
      new PipelineModel({ stages: [withUid(new NGram(), 'a')] }),
      join(parent, 'model'),
    );
    const [[path, line]] = savedStage('PipelineModel', { stageUids: ['a/../../../out'] });
    writeFileSync(join(parent, 'model', path), line);
    await expectRejection(paths.readSparkModel(join(parent, 'model')), 'INVALID_MODEL', /folder is missing/);
    writeFileSync(join(parent, 'model.zip'), zipSync({ [`../${path}`]: line }));
    await expectRejection(
      paths.readSparkModel(join(parent, 'model.zip')),
      'INVALID_MODEL',
      /reaches outside/,
    );
  });
});

describe('input-schema.json', async () => {
  const frame = frameOf({ schema: [['n', 'int']], rows: [[1], [2]] });
  const files = asSparkSaves(
    await writeSparkModel(new Imputer({ inputCol: 'n', outputCol: 'm' }).fit(frame)),
  );
  const withSchema = (text) => new Map(under('wrap', new Map(files).set('input-schema.json', bytesOf(text))));
  const fillerOf = async (...args) => (await readSparkModel(...args)).transformRow({ n: null }).m;

  test('gives the types that we have, unless a schema is passed', async () => {
    const typed = withSchema('[["n","smallint"],["price","decimal(10,2)"]]');
    expect([await fillerOf(files), await fillerOf(typed), await fillerOf(typed, { schema: {} })]).toEqual([
      1.5, 1, 1.5,
    ]);
  });

  test.each(['[["n","int"', '[["n"]]', '{}'])('is named if it holds %s', (text) =>
    expectRejection(readSparkModel(withSchema(text)), 'INVALID_MODEL', /^wrap\/input-schema.json: /),
  );
});
