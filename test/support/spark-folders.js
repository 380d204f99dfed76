// Saved models to read, and ways to alter them.
import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';

export const zipOf = (name) => readFileSync(new URL(`../fixtures/folders/${name}.zip`, import.meta.url));

/** The files of one folder in a fixture's zip. */
export function filesOf(name, folder) {
  const entries = Object.entries(unzipSync(zipOf(name))).filter(([path]) => path.startsWith(`${folder}/`));
  return new Map(entries.map(([path, bytes]) => [path.slice(folder.length + 1), bytes]));
}

export const bytesOf = (text) => new TextEncoder().encode(text);
export const textOf = (bytes) => new TextDecoder().decode(bytes);
export const pathLike = (files, pattern) => [...files.keys()].find((path) => pattern.test(path));
export const under = (folder, files) => [...files].map(([path, bytes]) => [`${folder}/${path}`, bytes]);

/** A copy in which a file's text has one replacement. */
export function edited(files, pattern, from, to) {
  const path = pathLike(files, pattern);
  const text = textOf(files.get(path));
  if (text.replace(from, to) === text) throw new Error(`${path} does not hold ${from}`);
  return new Map(files).set(path, bytesOf(text.replace(from, to)));
}

/** The folder of a stage with no data. A short class is one of Spark's. */
export function savedStage(name, paramMap, more = {}) {
  const fullName = /^([A-Z]|feature|classification|regression|clustering|tuning)/.test(name)
    ? `org.apache.spark.ml.${name}`
    : name;
  const metadata = { class: fullName, sparkVersion: '3.5.0', uid: 'uid', paramMap, ...more };
  return new Map([['metadata/part-00000', bytesOf(JSON.stringify(metadata))]]);
}

export function savedPipeline(stages, name = 'PipelineModel') {
  const index = (i) => String(i).padStart(String(stages.length).length, '0');
  const inner = stages.flatMap((files, i) => under(`stages/${index(i)}_uid`, files));
  return new Map([...savedStage(name, { stageUids: stages.map(() => 'uid') }), ...inner]);
}

export const classesOf = (stage) => stage.stages?.map(classesOf) ?? stage.kind.name;

/** A folder that we wrote, as Spark would save it again: without the types that we keep in its metadata. */
export function asSparkSaves(files) {
  const stripped = (bytes) => bytesOf(textOf(bytes).replace(/,"cindermlInputs":.*?\](?=,"paramMap")/, ''));
  return new Map(
    [...files].map(([path, bytes]) => [path, path.includes('metadata/') ? stripped(bytes) : bytes]),
  );
}
