import { CinderError, locate, quote } from '../../base/errors.js';
import { checkOptions, flag, isRecord } from '../../base/validation.js';
import { warner, type Warning, warningHandler } from '../../base/warnings.js';
import type { Estimator } from '../../ml/stage/estimator.js';
import { PipelineModel } from '../../ml/stage/pipeline-model.js';
import type { Stage } from '../../ml/stage/stage.js';
import { Transformer } from '../../ml/stage/transformer.js';
import { Spellings } from '../../plan/source.js';
import type { SparkSchemaJson } from '../../types/printed-schema.js';
import type { Schema } from '../../types/schema.js';
import { uncheckedSchema } from '../option-rules.js';
import { FeaturesOnly } from './features-only.js';
import { Folder, type SavedFile } from './files/folder.js';
import { filesInZip, innerPath } from './files/zip.js';
import { warnOfInexactMatches } from './inexact/inexact-match.js';
import { InputTypes } from './input-types.js';
import { readMetadata } from './metadata.js';
import { KnownCategories } from './old-encoder.js';
import { readStage } from './read-stage.js';
import { surveyInputs } from './unknown-types/survey.js';

export interface ReadSparkModelOptions {
  /** Leaves out predictors, supported or not, and the stages that need their output. */
  featuresOnly?: boolean;
  /**
   * The types that the input columns had in Spark, which its folders do not hold. Rows of JS values are taken as these.
   * It may be whatever Spark prints for a schema.
   */
  schema?: Schema | SparkSchemaJson;
  /** Whether Spark ran SQL in ANSI mode. By default that holds for each stage that Spark 4 or later saved. */
  ansi?: boolean;
  /** Is told where a result may not be Spark's. By default that goes to `console.warn`. */
  onWarning?: (warning: Warning) => void;
}

/** A model's files, by their paths from its folder. */
export type SparkFiles =
  ReadonlyMap<string, Uint8Array | ArrayBuffer> | Readonly<Record<string, Uint8Array | ArrayBuffer>>;

function bytesOf(value: unknown): Uint8Array | undefined {
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : undefined;
}

/** The paths and bytes in a user's `SparkFiles`. */
export function entriesOf(files: unknown, expected: string): [string, Uint8Array][] {
  const isPlain = isRecord(files) && [Object.prototype, null].includes(Object.getPrototypeOf(files));
  if (!(files instanceof Map) && !isPlain)
    throw new CinderError('INVALID_ARGUMENT', `Expected ${expected}, but found ${quote(files)}.`);
  return (files instanceof Map ? [...files] : Object.entries(files as object)).map(([path, value]) => {
    const bytes = bytesOf(value);
    if (typeof path === 'string' && bytes) return [innerPath(path), bytes];
    const reason = `Each file must be a path with its bytes, as a Uint8Array, but ${quote(path)} has ${quote(value)}.`;
    throw new CinderError('INVALID_ARGUMENT', reason);
  });
}

function filesOf(given: unknown): SavedFile[] {
  const zip = bytesOf(given);
  if (zip) return filesInZip(zip);
  const expected =
    "a Map of relative paths to bytes, or a zip's bytes (cinderml/node has a readSparkModel for paths)";
  return entriesOf(given, expected).map(([path, bytes]) => ({ path, bytes: () => bytes }));
}

/** Reads the model in a folder, or in the folders that wrap it. */
export async function readFolder(root: Folder, options: unknown): Promise<Stage> {
  const { featuresOnly, schema, ansi, onWarning } = checkOptions(options, {
    featuresOnly: flag,
    schema: uncheckedSchema,
    ansi: flag,
    onWarning: warningHandler,
  });
  const warn = warner(onWarning);
  const model = root.model();
  const reading = {
    types: await InputTypes.of(schema, model),
    featuresOnly: featuresOnly ? new FeaturesOnly() : undefined,
    categories: new KnownCategories(),
    ansi,
    position: [],
    depth: 0,
  };
  const saved = await readMetadata(model);
  const stage = (await readStage(model, reading, saved)) ?? new PipelineModel({ stages: [] });
  // What is yet to be fitted takes its types from the table.
  if (stage instanceof Transformer) {
    const { columns, warnings } = surveyInputs(stage);
    reading.types.checkReadable(columns);
    if (stage instanceof PipelineModel) {
      const read = new Spellings(columns);
      stage.withInputSchema(
        stage.inputSchema.filter(({ name, isDeclared }) => !isDeclared || read.of(name).length > 0),
      );
    }
    warnings.forEach(warn);
  }
  warnOfInexactMatches(stage, !saved.isBefore(4), warn);
  return stage;
}

/**
 * Reads what Spark 2.0 or later saved: a pipeline, a single stage, or the best model of a tuned one.
 * `S` says which class you expect.
 */
export async function readSparkModel<S extends Transformer | Estimator = Transformer>(
  files: SparkFiles | Uint8Array | ArrayBuffer,
  options?: ReadSparkModelOptions,
): Promise<S> {
  try {
    return (await readFolder(Folder.of(filesOf(files)), options)) as S;
  } catch (error) {
    throw locate(error, { source: 'readSparkModel' });
  }
}
