// An input is a line with a table, and then the zip of a Spark folder. The line says whether to unpack it first.
import { CinderError } from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { unzipSync, zipSync } from 'fflate';
import assert from 'node:assert/strict';
import { exercise } from '../../../support/exercise-model.js';
import { mutateFolder } from '../../../support/mutate-folder.js';
import { parseCases, taggedJson } from '../../../support/plain-form.js';
import { sampleModels } from '../../../support/sample-models.js';
import { bytesOf, textOf, zipOf } from '../../../support/spark-folders.js';
import { isWritable } from '../../../support/spark-forms.js';
import { mutateBytes } from '../mutate.mjs';

const NO_TABLE = { schema: [['x', 'double']], rows: [[1]] };
/** A fault is that of a file or a folder, of the zip as a whole, or of there being no one model. */
const NAMES_A_FILE =
  /^(?!readSparkModel: )(?:[^]*\/|metadata|data|treesMetadata|stages|bestModel|estimator|pipelineModel|input-schema)|^readSparkModel: .*(zip|cut off|no metadata|several models|reaches outside)/;

/** Each model in a zip that Spark saved, without Hadoop's checksums. */
function savedBySpark(name) {
  const models = new Map();
  for (const [path, bytes] of Object.entries(unzipSync(zipOf(name)))) {
    const [, folder, inner] = /^([^/]+)\/(.*part-[^/]*)$/.exec(path) ?? [];
    if (inner && !inner.endsWith('.crc'))
      models.set(folder, (models.get(folder) ?? new Map()).set(inner, bytes));
  }
  return [...models.values()].map((files) => ({ files, table: NO_TABLE }));
}

export async function samples() {
  const all = ['spark-2.1.3', 'spark-3.5.1'].flatMap(savedBySpark);
  for (const { stage, table } of sampleModels(4)) {
    if (!isWritable(stage)) continue;
    const files = await writeSparkModel(stage);
    for (const [path, bytes] of files)
      if (!path.endsWith('.parquet'))
        files.set(path, bytesOf(textOf(bytes).replace(/(?<="timestamp":)\d+/, 0)));
    // Those with learnt values have the most to get wrong.
    all.push(...Array(files.size > 1 ? 2 : 1).fill({ files, table }));
  }
  return all;
}

export async function mutate({ files, table }, random, others) {
  const isRaw = random.below(12) === 0;
  const altered = isRaw ? files : await mutateFolder(files, random, random.pick(others).files);
  const zip = zipSync(Object.fromEntries(altered), { level: random.pick([0, 0, 1]), mtime: 1e12 });
  const head = { table, unpacks: !isRaw && random.below(2) === 0, featuresOnly: random.below(6) === 0 };
  return Buffer.concat([bytesOf(`${taggedJson(head)}\n`), isRaw ? mutateBytes(zip, random, [zip]) : zip]);
}

export async function run(bytes) {
  const end = bytes.indexOf(10);
  const { table, unpacks, featuresOnly } = parseCases(textOf(bytes.subarray(0, end)));
  const zip = bytes.subarray(end + 1);
  const stage = await readSparkModel(unpacks ? new Map(Object.entries(unzipSync(zip))) : zip, {
    featuresOnly,
  }).catch((error) => {
    if (error instanceof CinderError) assert.match(error.message, NAMES_A_FILE);
    throw error;
  });
  await exercise(stage, table);
}
