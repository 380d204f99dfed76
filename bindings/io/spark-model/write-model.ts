import { zipSync } from 'fflate';
import { CinderError, within } from '../../base/errors.js';
import { check, checkOptions, rule } from '../../base/validation.js';
import { type Warn, warner, type Warning, warningHandler } from '../../base/warnings.js';
import { fromJSON } from '../../ml/persistence/from-json.js';
import type { Estimator } from '../../ml/stage/estimator.js';
import type { Model } from '../../ml/stage/model.js';
import { PipelineModel } from '../../ml/stage/pipeline-model.js';
import { Pipeline } from '../../ml/stage/pipeline.js';
import { FORMAT_VERSION, Stage } from '../../ml/stage/stage.js';
import type { Transformer } from '../../ml/stage/transformer.js';
import { INPUTS_KEY } from './input-types.js';
import { describeStage, type Draft, type Position, stageFolderName } from './layout.js';
import { layoutOfOurs } from './layouts/index.js';
import { PACKAGE } from './metadata.js';
import { paramMaps, paramsJson } from './params.js';
import { entriesOf, type SparkFiles } from './read-model.js';
import { writeRows } from './tables.js';

/** The release whose layouts these are. Spark goes by it to choose among its readers. */
const SPARK_VERSION = '4.3.0';
/** fflate writes no Zip64. */
const MAX_ZIP_ENTRIES = 0xffff;

/** Spark makes folder and view names from a uid, which in a loaded model may be any text. */
function safeUid(uid: string): string {
  return uid.replace(/\W/g, '_').slice(0, 100) || 'stage';
}

function draftPipeline(
  name: string,
  uid: string,
  stages: readonly (Stage | Draft)[],
  position: Position,
): Draft {
  const drafts = stages.map((stage, index) =>
    stage instanceof Stage ? draftStage(stage, [...position, index]) : stage,
  );
  const stageUids = drafts.map((draft) => safeUid(draft.uid));
  const inner = drafts.map((draft, index) => [`stages/${stageFolderName(index, stageUids)}`, draft] as const);
  return { class: name, uid, paramMap: { stageUids }, inner };
}

function notInSpark({ kind }: Stage): CinderError {
  const ModelClass = (kind as { model?: typeof Stage }).model;
  const remedy = ModelClass?.prototype.sparkEquivalent
    ? "Fit it first: its model is written as the stages of Spark's that do the same."
    : 'Save it with toJSON, or leave it out of the pipeline.';
  return new CinderError('UNSUPPORTED', `Spark has no such stage. ${remedy}`);
}

/** Spark passes over a key of the metadata that it does not know. */
function withInputs(draft: Draft, stage: Stage): Draft {
  return { ...draft, metadata: { ...draft.metadata, [INPUTS_KEY]: stage.state().inputs } };
}

function draftLeaf(stage: Stage, position: Position): Draft {
  if (stage.sparkEquivalent) {
    const saved = { ...stage.sparkEquivalent(), format: 'cinderml', version: FORMAT_VERSION, uid: stage.uid };
    return draftStage(fromJSON(saved), position);
  }
  const layout = layoutOfOurs(stage.kind.name);
  if (!layout) throw notInSpark(stage);
  const learnt = (stage as Model).learnt as never;
  const inner = layout.toInner?.(learnt, stage);
  const { paramMap, defaultParamMap } = paramMaps(stage, layout);
  return {
    class: layout.class,
    uid: stage.uid,
    paramMap: { ...paramMap, ...layout.toSparkParams?.(learnt, stage) },
    defaultParamMap,
    declared: stage.kind.params,
    metadata: layout.toMetadata?.(learnt, stage),
    warning: layout.warningFor?.(stage),
    tables: layout.tablesFor?.(stage.settings) ?? layout.tables,
    rows: layout.toRows?.(learnt, stage) ?? { data: [layout.toRow?.(learnt, stage) ?? learnt] },
    inner: inner && [['pipelineModel', draftPipeline('PipelineModel', stage.uid, inner, position)]],
  };
}

function draftStage(stage: Stage, position: Position): Draft {
  if (stage instanceof Pipeline || stage instanceof PipelineModel)
    return withInputs(draftPipeline(stage.kind.name, stage.uid, stage.stages, position), stage);
  try {
    return withInputs(draftLeaf(stage, position), stage);
  } catch (error) {
    if (!(error instanceof CinderError)) throw error;
    throw error.at({ source: describeStage(stage.kind.name, position) });
  }
}

function addFiles(files: Map<string, Uint8Array>, folder: string, draft: Draft, warn: Warn): void {
  if (draft.warning) warn(draft.warning);
  const head = {
    class: PACKAGE + draft.class,
    timestamp: Date.now(),
    sparkVersion: SPARK_VERSION,
    uid: safeUid(draft.uid),
    ...draft.metadata,
  };
  const params = `"paramMap":${paramsJson(draft.paramMap, draft.declared)},"defaultParamMap":${paramsJson(draft.defaultParamMap, draft.declared)}`;
  const metadata = new TextEncoder().encode(`${JSON.stringify(head).slice(0, -1)},${params}}\n`);
  files.set(`${folder}metadata/part-00000`, metadata);
  for (const [name, columns] of Object.entries(draft.tables ?? {}))
    files.set(`${folder}${name}/part-00000.snappy.parquet`, writeRows(columns, draft.rows![name]));
  for (const [path, inner] of draft.inner ?? []) addFiles(files, `${folder}${path}/`, inner, warn);
}

/** The files of the folder that Spark loads as this stage, by their paths from it. The stage need not be fitted. */
export async function writeSparkModel(
  stage: Transformer | Estimator,
  options?: {
    /** Is told what Spark needs to give the same results. By default that goes to `console.warn`. */
    onWarning?: (warning: Warning) => void;
  },
): Promise<Map<string, Uint8Array>> {
  return within({ source: 'writeSparkModel' }, () => {
    const anyStage = rule<Stage>('a stage, a model or a pipeline', (value) => value instanceof Stage);
    // `stages.map(writeSparkModel)` passes an index, and has always worked.
    const { onWarning } = checkOptions(typeof options === 'number' ? {} : options, {
      onWarning: warningHandler,
    });
    const files = new Map<string, Uint8Array>();
    addFiles(files, '', draftStage(check('The stage', stage, anyStage), []), warner(onWarning));
    return files;
  });
}

/** A zip of the files that `writeSparkModel` gave. Spark loads the folder that it unpacks to. */
export function zipSparkModel(files: SparkFiles): Uint8Array {
  return within({ source: 'zipSparkModel' }, () => {
    const entries = entriesOf(files, 'the Map that `await writeSparkModel(stage)` gives');
    if (entries.length > MAX_ZIP_ENTRIES) {
      const reason = `The model has ${entries.length} files, and a zip written here holds ${MAX_ZIP_ENTRIES}. Write a folder.`;
      throw new CinderError('TOO_LARGE', reason);
    }
    // A zip has no date before 1980, and a clock that is not set gives 1970.
    const mtime = Math.max(Date.now(), Date.UTC(1980, 0, 2));
    // Parquet is compressed already.
    const levelOf = (path: string): 0 | 6 => (path.endsWith('.parquet') ? 0 : 6);
    const zipped = entries.map(([path, bytes]) => [path, [bytes, { level: levelOf(path) }]]);
    return zipSync(Object.fromEntries(zipped), { mtime });
  });
}
