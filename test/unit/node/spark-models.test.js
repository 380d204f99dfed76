import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { NGram, Pipeline, StringIndexerModel, Tokenizer } from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/node';
import { zipSync } from 'fflate';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { expectRejection } from '../../support/rejection.js';
import { bytesOf, classesOf } from '../../support/spark-folders.js';

let root;
beforeEach(() => void (root = mkdtempSync(join(tmpdir(), 'cinderml-'))));
afterEach(() => rmSync(root, { recursive: true }));

const at = (path) => join(root, path);
const classesAt = async (path) => classesOf(await readSparkModel(at(path)));
const pipeline = () => new Pipeline({ stages: [new Tokenizer(), StringIndexerModel.fromLabels(['a'])] });
const BOTH = ['Tokenizer', 'StringIndexerModel'];

describe.each(['model', 'model.zip'])('%s', (name) => {
  test('is written with its parent folders, and read by path or URL', async () => {
    await writeSparkModel(pipeline(), at(`a/b/${name}`));
    expect(readdirSync(at('a/b'))).toEqual([name]);
    expect(classesOf(await readSparkModel(pathToFileURL(at(`a/b/${name}`))))).toEqual(BOTH);
  });

  test('is replaced only when asked, and then wholly', async () => {
    await writeSparkModel(pipeline(), at(name));
    await expectRejection(writeSparkModel(new NGram(), at(name)), 'FILE_ERROR', /overwrite: true/);
    expect(await classesAt(name)).toEqual(BOTH);
    await writeSparkModel(new NGram(), at(name), { overwrite: true });
    expect(await classesAt(name)).toBe('NGram');
    expect(readdirSync(root, { recursive: true }).filter((path) => /stages|tmp/.test(path))).toEqual([]);
  });

  test('outlives a write that fails', async () => {
    await writeSparkModel(pipeline(), at(name));
    await expectRejection(writeSparkModel(new Pipeline(), at(name), { overwrite: true }), 'MISSING_PARAM');
    expect(await classesAt(name)).toEqual(BOTH);
  });

  test('goes to one of several writers', async () => {
    const results = await Promise.allSettled(
      [1, 2, 3].map((n) => writeSparkModel(new NGram({ n }), at(name))),
    );
    expect(results.map(({ reason }) => reason?.code).sort()).toEqual(['FILE_ERROR', 'FILE_ERROR', undefined]);
    expect((await readSparkModel(at(name))).getN()).toBe(results.findIndex(({ reason }) => !reason) + 1);
    expect(readdirSync(root)).toEqual([name]);
  });

  test('is replaced behind a link', async () => {
    await writeSparkModel(pipeline(), at(name));
    symlinkSync(at(name), at(`link-${name}`));
    await writeSparkModel(new NGram(), at(`link-${name}`), { overwrite: true });
    expect(await classesAt(name)).toBe('NGram');
  });
});

test('an empty folder is free', async () => {
  await writeSparkModel(new NGram(), root);
  expect(await classesAt('.')).toBe('NGram');
});

test('overwrite deletes nothing but a model', async () => {
  await writeSparkModel(pipeline(), at('annotated'));
  await writeSparkModel(pipeline(), at('models/first'));
  mkdirSync(at('table/data'), { recursive: true });
  const kept = ['annotated/stages/notes.txt', 'table/data/part-00000', 'file', 'text.zip'];
  for (const path of kept) writeFileSync(at(path), 'mine');
  writeFileSync(at('photos.zip'), zipSync({ 'a.jpg': bytesOf('mine') }));
  for (const path of ['annotated', 'models', 'table', 'file', 'text.zip', 'photos.zip', '.'])
    await expectRejection(
      writeSparkModel(new NGram(), at(path), { overwrite: true }),
      'FILE_ERROR',
      /not replaced/,
    );
  for (const path of kept) expect(readFileSync(at(path), 'utf8')).toBe('mine');
  expect(await classesAt('models/first')).toEqual(BOTH);
});

test('a link that loops does no harm', async () => {
  await writeSparkModel(pipeline(), at('model'));
  symlinkSync(at('model'), at('model/stages/again'));
  expect(await classesAt('model')).toEqual(BOTH);
});

test('errors name the path', async () => {
  await expectRejection(readSparkModel(at('absent')), 'FILE_ERROR', /absent: There is no such file/);
  await expectRejection(readSparkModel(root), 'INVALID_MODEL', /cinderml-\w+: There is no metadata/);
  await expectRejection(readSparkModel(new Map()), 'INVALID_ARGUMENT', /local path/);
  await expectRejection(
    writeSparkModel(new NGram(), at('x'), { overWrite: true }),
    'INVALID_ARGUMENT',
    /"overwrite"/,
  );
  await writeSparkModel(StringIndexerModel.fromLabels(['a']), at('model'));
  truncateSync(at('model/data/part-00000.snappy.parquet'), 30);
  await expectRejection(
    readSparkModel(at('model')),
    'INVALID_MODEL',
    /model\/data\/part-00000.snappy.parquet: It is cut off/,
  );
});
