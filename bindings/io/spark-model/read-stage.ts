import { CinderError } from '../../base/errors.js';
import { check, listOf, text } from '../../base/validation.js';
import { RFormulaModel } from '../../ml/features/formula/r-formula.js';
import { stageClasses } from '../../ml/persistence/stage-classes.js';
import { checkPipelineDepth } from '../../ml/stage/stage-list.js';
import type { Stage } from '../../ml/stage/stage.js';
import { Transformer } from '../../ml/stage/transformer.js';
import { type FeaturesOnly, isPredictor } from './features-only.js';
import { damaged } from './files/damage.js';
import type { Folder } from './files/folder.js';
import { InputTypes } from './input-types.js';
import { describeStage, onlyRow, type Position, stageFolderName, type Values } from './layout.js';
import { privateTables } from './layouts/formula.js';
import { layoutOfSparks, shortName } from './layouts/index.js';
import { DECIMALS_KEY } from './layouts/sql.js';
import { isFeature, type Metadata, PACKAGE, readMetadata } from './metadata.js';
import { KnownCategories } from './old-encoder.js';
import { readParams } from './params.js';
import { readRows } from './tables.js';

/** A pipeline that holds a stage written in Python is saved by Python, under its own class names. */
const PIPELINE = /^(?:org\.apache\.spark\.ml|pyspark\.ml\.pipeline)\.(Pipeline|PipelineModel)$/;
const TUNED = /^(?:org\.apache\.spark|pyspark)\.ml\.tuning\.(CrossValidator|TrainValidationSplit)(Model)?$/;

interface Reading {
  readonly types: InputTypes;
  readonly featuresOnly?: FeaturesOnly;
  readonly categories: KnownCategories;
  /** The user's word on ANSI mode, which overrides the folder's. */
  readonly ansi?: boolean;
  readonly position: Position;
  /** The number of pipelines and tuned models around the stage. */
  readonly depth: number;
  /** Whether the stage is in a Pipeline that is yet to be fitted. */
  readonly isUnfitted?: boolean;
  readonly isInFormula?: boolean;
}

/** Runs `work`. Its errors name the file and the stage, and a bad parameter is the file's fault. */
function withErrorContext<T>(saved: Metadata, { position }: Reading, work: () => T, path = saved.path): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CinderError)) throw error;
    const code = error.code === 'UNSUPPORTED' || error.code === 'TOO_LARGE' ? error.code : 'INVALID_MODEL';
    throw error.at({ source: `${path} (${describeStage(shortName(saved.class), position)})` }, code);
  }
}

function unsupported(saved: Metadata, { position, featuresOnly }: Reading): CinderError {
  let remedy = 'Save the pipeline without it, and do its work before or after.';
  if (isPredictor(saved) && !featuresOnly)
    remedy = 'Pass featuresOnly: true to leave out the predictors and keep the features.';
  else if (TUNED.test(saved.class))
    remedy = 'Fit it with Spark and save the model, or read its estimator folder.';
  const place = position.length > 0 ? ',' : '';
  const reason = `${describeStage(saved.class, position)}${place} is not supported. ${remedy}`;
  return new CinderError('UNSUPPORTED', reason, { source: saved.path });
}

async function readStages(folder: Folder, saved: Metadata, reading: Reading): Promise<Stage[]> {
  const uids = withErrorContext(saved, reading, () =>
    check('stageUids', saved.paramMap.stageUids, listOf(text)),
  );
  const stages: Stage[] = [];
  for (let index = 0; index < uids.length; index++) {
    const inner = folder.folder('stages').folder(stageFolderName(index, uids));
    const position = [...reading.position, index];
    const stage = await readStage(inner, { ...reading, position });
    if (stage && !reading.isUnfitted && !(stage instanceof Transformer))
      throw damaged(
        `${describeStage(stage.kind.name, position)}, is not fitted, but its pipeline is`,
        inner.path.slice(0, -1),
      );
    if (stage) stages.push(stage);
  }
  return stages;
}

/** The pipeline that Spark keeps in a fitted formula. It is no part of the user's. */
async function readInnerStages(folder: Folder, { position, depth, isInFormula }: Reading): Promise<Stage[]> {
  const saved = await readMetadata(folder);
  if (isInFormula) throw damaged("It is a formula's pipeline inside another's", saved.path);
  const apart = {
    types: new InputTypes(),
    categories: new KnownCategories(),
    position,
    depth,
    isInFormula: true,
  };
  return readStages(folder, saved, apart);
}

async function readLeaf(folder: Folder, saved: Metadata, reading: Reading): Promise<Stage> {
  const layout = layoutOfSparks(saved.class);
  if (!layout) throw unsupported(saved, reading);
  // In a pipeline that is yet to be fitted, today's estimator does the work of Spark 2's encoder.
  const isStateless = isFeature(saved, 'OneHotEncoder') && saved.isBefore(3) && !reading.isUnfitted;
  const Class = stageClasses().get(isStateless ? 'OneHotEncoderModel' : shortName(layout.class))!;
  const settings = withErrorContext(saved, reading, () => {
    const params = readParams(saved, Class.kind.params, layout);
    if (reading.ansi !== undefined && 'ansi' in Class.kind.params) params.ansi = reading.ansi;
    // They are checked apart from the data, so that the error names the right file.
    for (const [name, value] of Object.entries(params)) check(name, value, Class.kind.params[name].rule);
    return params;
  });

  const tables = withErrorContext(saved, reading, () => layout.tablesFor?.(settings) ?? layout.tables);
  const rows: Record<string, Values[]> = {};
  const paths: string[] = [];
  for (const [name, columns] of Object.entries(tables ?? {})) {
    const table = await readRows(folder.folder(name), columns);
    rows[name] = table.rows;
    paths.push(table.path);
  }
  const inner = layout.toInner ? await readInnerStages(folder.folder('pipelineModel'), reading) : [];

  const build = (): Stage => {
    const context = { saved, inner, budget: folder.budget };
    const fromRow = layout.fromRow ?? ((row) => row);
    let learnt = tables && (layout.fromRows?.(rows, context) ?? fromRow(onlyRow(rows.data), context));
    if (isStateless) learnt = { categorySizes: [reading.categories.of(settings.inputCol)] };
    const inputs = reading.types.inputsOf(saved, settings, folder);
    const keepsDecimals = saved.json[DECIMALS_KEY] !== false;
    const stage = new Class(settings, { uid: saved.uid, learnt, inputs, resolvesNames: true, keepsDecimals });
    folder.budget.spend(stage.workingBytes());
    return stage;
  };
  return withErrorContext(saved, reading, build, paths.join(' and ') || saved.path);
}

function oneDeeper(saved: Metadata, reading: Reading): Reading {
  const depth = reading.depth + 1;
  withErrorContext(saved, reading, () => checkPipelineDepth(depth));
  return { ...reading, depth };
}

async function readPipeline(name: string, folder: Folder, saved: Metadata, reading: Reading): Promise<Stage> {
  const isUnfitted = name === 'Pipeline';
  const stages = await readStages(folder, saved, { ...oneDeeper(saved, reading), isUnfitted });
  const Class = stageClasses().get(name)!;
  const build = (): Stage =>
    new Class({ stages }, { uid: saved.uid, inputs: reading.types.inputsOf(saved, {}, folder) });
  return withErrorContext(saved, reading, build);
}

/** The stage in a folder, or `undefined` if it is left out. `read` is its metadata, if that has been read. */
export async function readStage(
  folder: Folder,
  reading: Reading,
  read?: Metadata,
): Promise<Stage | undefined> {
  const saved = read ?? (await readMetadata(folder));
  const [, pipeline] = PIPELINE.exec(saved.class) ?? [];
  if (pipeline) return readPipeline(pipeline, folder, saved, reading);
  const [, tuner, isFitted] = TUNED.exec(saved.class) ?? [];
  if (isFitted) return readStage(folder.folder('bestModel'), oneDeeper(saved, reading));
  // The tuning of a predictor is left out with it.
  const tuned = tuner && reading.featuresOnly && (await readMetadata(folder.folder('estimator')));
  if (tuned && isPredictor(tuned) && reading.featuresOnly.leavesOut(tuned)) return undefined;

  const unneeded = reading.isInFormula && privateTables().get(saved.class.replace(PACKAGE, ''));
  // Its data is read only so that damage does not pass unnoticed.
  if (unneeded) return void (await readRows(folder.folder('data'), unneeded.data));
  if (reading.featuresOnly?.leavesOut(saved)) return undefined;
  const stage = await readLeaf(folder, saved, reading);
  if (stage instanceof RFormulaModel && reading.featuresOnly?.leavesOut(saved, stage.learnt.terms.flat()))
    return undefined;
  reading.categories.note(stage);
  return stage;
}
