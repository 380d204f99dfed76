// The forms that a saved model's files take, and what becomes of damaged ones.
import { CinderError, DataFrame, StandardScaler, StringIndexerModel } from 'cinderml';
import { readSparkModel, writeSparkModel, zipSparkModel } from 'cinderml/spark';
import { gzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { expectRejection } from '../../../support/rejection.js';
import {
  bytesOf,
  classesOf,
  edited,
  filesOf,
  pathLike,
  savedPipeline,
  savedStage,
  under,
  zipOf,
} from '../../../support/spark-folders.js';

const recent = (folder) => filesOf('spark-3.5.1', folder);
const indexer = (...labels) => writeSparkModel(StringIndexerModel.fromLabels(labels));
const labelsIn = async (source) => (await readSparkModel(source)).labels;
const zipped = (entries, options) => zipSync(Object.fromEntries(entries), options);
const DATA = 'data/part-00000.snappy.parquet';

test.each(['gzip', 'snappy', 'lz4', 'zstd'])(
  'data and metadata are read with the codecs of %s',
  async (codec) => {
    const { categoryMaps } = await readSparkModel(recent(`codec-${codec}`));
    expect(categoryMaps).toEqual(
      new Map([
        [
          1,
          new Map([
            [0, 0],
            [1, 1],
            [3, 2],
          ]),
        ],
      ]),
    );
  },
);

test('bzip2 is refused by name', () =>
  expectRejection(readSparkModel(recent('codec-uncompressed')), 'UNSUPPORTED', /\.bz2: .*Decompress/));

test('every part is read, in any order', async () => {
  const files = recent('several-parts');
  expect([...files.keys()].filter((path) => path.endsWith('.parquet'))).toHaveLength(3);
  const words = (await readSparkModel(new Map([...files].reverse()))).getVectors().column('word').toArray();
  expect(words.sort()).toEqual('a bb café ccc dddd eeeee naïve é 日本'.split(' '));
});

test("Databricks' lists say which parts count", async () => {
  const commit = (added, removed) => bytesOf(JSON.stringify({ added, removed }));
  const part = (id) => `part-00000-tid-${id}-c000.snappy.parquet`;
  const files = await indexer('new');
  const [fresh, stale] = [files.get(DATA), (await indexer('old')).get(DATA)];
  files.delete(DATA);
  files.set(`data/${part(1)}`, stale).set('data/_committed_1', commit([part(1)], []));
  files.set(`data/${part(2)}`, fresh).set('data/_committed_2', commit([part(2)], [part(1)]));
  files.set(`data/${part(3)}`, stale).set('data/_started_3', bytesOf(''));
  expect(await labelsIn(files)).toEqual(['new']);
  files.delete(`data/${part(2)}`);
  await expectRejection(readSparkModel(files), 'INVALID_MODEL', /tid-2.*missing/);
});

describe('zips', () => {
  test('may wrap the model, and hold clutter and backslashes', async () => {
    const files = await indexer('a', '\ufeffb');
    const clutter = [
      '__MACOSX/m/metadata/part-00000',
      'm/metadata/MLmodel',
      'm/sparkml/data/.part.crc',
      'm/sparkml/data/desktop.ini',
      'm/sparkml/data/',
    ];
    const entries = [...under('m/sparkml', files), ...clutter.map((path) => [path, bytesOf('x')])];
    for (const source of [
      zipped(entries),
      zipped(
        entries.map(([path, bytes]) => [path.replaceAll('/', '\\'), bytes]),
        { level: 0 },
      ).buffer,
      Buffer.concat([bytesOf('junk'), zipSparkModel(files)]).subarray(4),
      Object.fromEntries(under('.', files)),
    ])
      expect(await labelsIn(source)).toEqual(['a', '\ufeffb']);
  });

  test('may be Zip64', async () => expect(classesOf(await readSparkModel(zipOf('zip64')))).toBe('NGram'));

  test('must hold one model', () =>
    expectRejection(readSparkModel(zipOf('spark-2.1.3')), 'INVALID_ARGUMENT', /"fitted\/", "unfitted\/"/));

  test.each(['../x', 'a/../../x', '/etc/x', 'C:\\x', '..\\x'])('cannot reach %s', async (path) => {
    const zip = zipped([...(await indexer('a')), [path, bytesOf('x')]]);
    await expectRejection(readSparkModel(zip), 'INVALID_MODEL', /reaches outside/);
  });

  test('cannot expand without bound, or lie about it', async () => {
    const withSize = (size) => {
      const zip = zipped([['metadata/part-00000', new Uint8Array(100_000)]]);
      const view = new DataView(zip.buffer);
      view.setUint32(view.getUint32(zip.length - 6, true) + 24, size, true);
      return readSparkModel(zip);
    };
    await expectRejection(withSize(2 ** 31 + 1), 'TOO_LARGE', /would expand/);
    await expectRejection(withSize(2 ** 30), 'INVALID_MODEL', /^metadata\/part-00000: Its size/);
    await expectRejection(withSize(10), 'INVALID_MODEL', /^metadata\/part-00000: .*checksum/);
  });

  test('that are cut off, or are none, say so', async () => {
    await expectRejection(readSparkModel(zipOf('zip64').subarray(0, 99)), 'INVALID_MODEL', /cut off/);
    for (const bytes of [bytesOf(''), gzipSync(bytesOf('a tar'))])
      await expectRejection(readSparkModel(bytes), 'INVALID_MODEL', /not a zip/);
  });
});

describe('damage', () => {
  /** Each copy of the bytes must be read, or refused with a CinderError. Gives the outcomes. */
  async function outcomes(bytes, read) {
    const all = [];
    for (let at = 0; at < bytes.length; at++) {
      const outcome = await read(bytes.with(at, bytes[at] ^ (1 << (at % 8)))).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(CinderError);
      all.push(outcome);
    }
    return all;
  }

  test.each([/^data\/part/, /^metadata\/part/])(
    'to any byte of %s is named, if it is noticed',
    async (pattern) => {
      const files = new Map([...recent('codec-gzip')].filter(([path]) => !path.endsWith('.crc')));
      const [path] = [...files.keys()]
        .filter((each) => pattern.test(each))
        .sort((a, b) => files.get(b).length - files.get(a).length);
      const all = await outcomes(files.get(path), (bytes) => readSparkModel(new Map(files).set(path, bytes)));
      const errors = all.filter((outcome) => outcome instanceof Error);
      expect(errors.length).toBeGreaterThan(all.length / 4);
      for (const { message } of errors) expect(message).toContain(path);
    },
  );

  test("to any byte of a Parquet file is noticed beside Hadoop's checksums", async () => {
    const files = recent('codec-gzip');
    const path = pathLike(files, /^data\/part/);
    for (const outcome of await outcomes(files.get(path), (bytes) =>
      readSparkModel(new Map(files).set(path, bytes)),
    ))
      expect(outcome.message).toContain(path);
  });

  test('to a page is noticed by its own checksum', async () => {
    const files = recent('several-parts');
    const bytes = files.get(pathLike(files, /^data\/part/));
    bytes[30]++;
    await expectRejection(readSparkModel(files), 'INVALID_MODEL', /A page does not match its checksum/);
  });

  test('to a value in a file that we wrote is noticed', async () => {
    const files = await indexer('label');
    files.get(DATA)[Buffer.from(files.get(DATA)).indexOf('label')]++;
    await expectRejection(readSparkModel(files), 'INVALID_MODEL', /^data\/part.*checksum/);
  });

  test('to any byte of a zip is refused, or changes nothing', async () => {
    for (const outcome of await outcomes(zipSparkModel(await indexer('a', 'b')), labelsIn))
      if (!(outcome instanceof Error)) expect(outcome).toEqual(['a', 'b']);
  });

  test('by cutting or losing any file names it', async () => {
    const files = filesOf('spark-2.1.3', 'fitted');
    for (const [path, bytes] of files) {
      const failure = (changed) =>
        readSparkModel(changed).then(
          () => `${path} was not missed`,
          ({ code, message }) => `${code} ${message}`,
        );
      expect(await failure(new Map(files).set(path, bytes.subarray(0, bytes.length >> 1)))).toContain(
        `INVALID_MODEL ${path}: `,
      );
      const lost = await failure(new Map([...files].filter(([each]) => each !== path)));
      expect(path.startsWith(/^INVALID_MODEL (.*): The folder is missing/.exec(lost)?.[1]), lost).toBe(true);
    }
  });

  test('that leaves a valid file with wrong content names it too', async () => {
    const scaler = new StandardScaler({ inputCol: 'v' }).fit(
      DataFrame.fromRows([{ v: [1] }], { v: 'vector' }),
    );
    const files = await writeSparkModel(scaler);
    const refused = (source, pattern) => expectRejection(readSparkModel(source), 'INVALID_MODEL', pattern);
    await refused(
      edited(files, /meta/, '"withStd":true', '"withStd":7'),
      /^metadata\/part-00000 \(StandardScalerModel\): withStd/,
    );
    await refused(edited(files, /meta/, '4.3.0', 'next'), /^metadata\/part-00000: sparkVersion/);
    await refused(new Map(files).set(DATA, (await indexer('a')).get(DATA)), /^data\/part.*another stage's/);
    await refused(
      new Map(files).set('data/part-00001', files.get(DATA)),
      /^data \(StandardScalerModel\): .*one row/,
    );
    await refused(
      new Map(files).set(
        pathLike(files, /data\/part.*parquet/),
        bytesOf('version https://git-lfs.github.com/spec/v1'),
      ),
      /git lfs pull/,
    );
    await refused(savedPipeline([savedStage('feature.PCA', {})]), /PCA, stage 0, is not fitted/);
    await refused(savedStage('PipelineModel', { stageUids: ['../..'] }), /^stages: /);
  });
});

test('what is no model is refused', async () => {
  await expectRejection(readSparkModel('models/x'), 'INVALID_ARGUMENT', /cinderml\/node/);
  await expectRejection(readSparkModel(new Map([['a', 'text']])), 'INVALID_ARGUMENT', /Uint8Array/);
  await expectRejection(readSparkModel(new Map()), 'INVALID_MODEL', /^readSparkModel: There is no metadata/);
  await expectRejection(
    readSparkModel(await indexer(), { featureOnly: true }),
    'INVALID_ARGUMENT',
    /"featuresOnly"/,
  );
});
