// The line of JSON in a stage's `metadata` folder.
import { CinderError } from '../../base/errors.js';
import { checkLimit } from '../../base/limits.js';
import { anyRecord, check, nullable, text, where } from '../../base/validation.js';
import { damaged } from './files/damage.js';
import type { Folder } from './files/folder.js';

export const PACKAGE = 'org.apache.spark.ml.';

export interface Metadata {
  /** The file, for errors. */
  readonly path: string;
  /** In full, such as `org.apache.spark.ml.feature.IDFModel`. */
  readonly class: string;
  readonly uid: string;
  /** The parameters that were set. Before Spark 2.4, the defaults are among them. */
  readonly paramMap: Readonly<Record<string, unknown>>;
  /** Those, and the defaults of the others. */
  readonly params: Readonly<Record<string, unknown>>;
  /** The whole object, for keys such as `numFeatures`. */
  readonly json: Readonly<Record<string, unknown>>;
  /** Whether a release of Spark before this one saved it. */
  isBefore(major: number, minor?: number): boolean;
}

export const isFeature = (saved: Metadata, name: string): boolean =>
  saved.class === `${PACKAGE}feature.${name}`;

const TOKEN = /[[\]{}]|"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.eE+-]*|NaN|-?Infinity/g;

/** Keeps a long exact, as a BigInt, and takes the NaN and Infinity that Python writes bare. */
function parseJson(line: string): unknown {
  let depth = 0;
  const tagged = line.replace(TOKEN, (token) => {
    if (token === ']' || token === '}') depth--;
    if (token === '[' || token === '{')
      checkLimit('nesting', ++depth, () => `Its JSON is nested ${depth} deep.`);
    if (/^(NaN|-?Infinity)$/.test(token)) return `"${token}"`;
    return /^-?\d{16,19}$/.test(token) && !Number.isSafeInteger(Number(token))
      ? `{"$long":"${token}"}`
      : token;
  });
  try {
    return JSON.parse(tagged, (_, value) =>
      typeof value?.$long === 'string' && /^-?\d{16,19}$/.test(value.$long) ? BigInt(value.$long) : value,
    );
  } catch (cause) {
    throw damaged('It is not JSON, or is cut off', undefined, cause);
  }
}

function parseMetadata(line: string, path: string): Metadata {
  const json = check('The metadata', parseJson(line), anyRecord, 'INVALID_MODEL');
  const release = where(text, 'a version such as "3.5.0"', (value) => /^\d+\.\d+/.test(value));
  const name = check('class', json.class, text, 'INVALID_MODEL');
  if (name.startsWith('org.apache.spark.mllib.')) {
    const reason = `${name} belongs to the RDD API. Only models of ${PACKAGE.slice(0, -1)} and pyspark.ml can be read.`;
    throw new CinderError('UNSUPPORTED', reason);
  }
  const version = check('sparkVersion', json.sparkVersion, release, 'INVALID_MODEL');
  const [savedMajor, savedMinor] = version.split('.').map((part) => parseInt(part));
  const uid = check('uid', json.uid, text, 'INVALID_MODEL');
  const paramMap = check('paramMap', json.paramMap, anyRecord, 'INVALID_MODEL');
  const defaults = check('defaultParamMap', json.defaultParamMap, nullable(anyRecord), 'INVALID_MODEL');
  return {
    path,
    class: name,
    uid,
    paramMap,
    params: { ...defaults, ...paramMap },
    json,
    isBefore: (major, minor = 0) => savedMajor < major || (savedMajor === major && savedMinor < minor),
  };
}

export async function readMetadata(stage: Folder): Promise<Metadata> {
  const folder = stage.folder('metadata');
  const parts = await folder.parts();
  // A job with several tasks leaves empty parts beside the one that has the line.
  for (const part of parts) {
    const saved = await folder.json(part, (line) => parseMetadata(line, part.path));
    if (saved) return saved;
  }
  throw damaged('It is empty', parts[0].path);
}
