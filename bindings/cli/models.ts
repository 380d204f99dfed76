// A model on disk: JSON, a Spark folder or a zip of one.
import { realpath } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { holdsAt } from '../base/bytes.js';
import { CinderError } from '../base/errors.js';
import { fromJSON } from '../ml/persistence/from-json.js';
import { Estimator } from '../ml/stage/estimator.js';
import { Model } from '../ml/stage/model.js';
import { PipelineModel } from '../ml/stage/pipeline-model.js';
import { Pipeline } from '../ml/stage/pipeline.js';
import type { Transformer } from '../ml/stage/transformer.js';
import { isZipPath, readBytes, tryStat, withFileContext, writeAtomically } from '../node/files.js';
import { loadSparkIo } from '../node/formats.js';
import { readSparkModel } from '../node/read-spark-model.js';
import { checkReplaceable, writeSparkModel } from '../node/write-spark-model.js';
import type { Flags, FlagValues } from './arguments.js';
import type { CommandContext } from './context.js';
import { specToSaved } from './spec.js';
import { checkTarget, type OverwriteFlag } from './target.js';
import { nameOf, type Terminal } from './terminal.js';

export type AnyStage = Estimator | Transformer;

export const MODEL_FLAGS = {
  'features-only': { help: "Leave out a Spark model's predictors" },
  ansi: { value: 'BOOL', choices: ['true', 'false'], help: "Whether a Spark model's SQL ran in ANSI mode" },
} as const satisfies Flags;

/** The stages, with nested pipelines flattened. */
export function stagesOf(stage: AnyStage): AnyStage[] {
  return stage instanceof Pipeline || stage instanceof PipelineModel
    ? stage.stages.flatMap(stagesOf)
    : [stage];
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch (cause) {
    const reason = `A model or pipeline is JSON, a Spark folder or a zip of one, and this is not valid JSON (${(cause as Error).message}).`;
    throw new CinderError('INVALID_MODEL', reason, { cause });
  }
}

/** Any stage, fitted or not, in any of its forms. */
export async function loadStage(
  path: string,
  terminal: Terminal,
  flags: FlagValues<typeof MODEL_FLAGS> = {},
): Promise<AnyStage> {
  const ansi = flags.ansi && flags.ansi === 'true';
  const options = { featuresOnly: flags['features-only'], ansi, onWarning: terminal.warn };
  if (path !== '-' && (isZipPath(path) || (await tryStat(path))?.isDirectory()))
    return readSparkModel(path, options);
  const source = nameOf(path);
  const bytes = await withFileContext(source, () => (path === '-' ? buffer(process.stdin) : readBytes(path)));
  try {
    if (holdsAt(bytes, 0, 'PK')) return await (await loadSparkIo()).readSparkModel(bytes, options);
    const given = Object.keys(MODEL_FLAGS).find((name) => name in flags);
    if (given) {
      const reason = `--${given} is for a Spark folder or zip, not for JSON.`;
      throw new CinderError('INVALID_ARGUMENT', reason);
    }
    return fromJSON<AnyStage>(specToSaved(parseJson(bytes)));
  } catch (error) {
    if (!(error instanceof CinderError)) throw error;
    // The failing stage is worth naming beside the file.
    const inner = error.place.source;
    throw error.at({
      source: !inner || /^(fromJSON|readSparkModel)$/.test(inner) ? source : `${source}, ${inner}`,
    });
  }
}

/** What there is to fit. */
export async function loadPipeline(path: string, terminal: Terminal): Promise<Pipeline> {
  const stage = await loadStage(path, terminal);
  if (stage instanceof Model || stage instanceof PipelineModel) {
    const reason = `It is a ${stage.kind.name}, which is already fitted. Give it to transform, or give --pipeline an unfitted one.`;
    throw new CinderError('INVALID_ARGUMENT', reason, { source: nameOf(path) });
  }
  return stage instanceof Pipeline ? stage : new Pipeline({ stages: [stage] });
}

/** What there is to apply. A pipeline that has nothing to learn needs no fit. */
export async function loadModel(
  path: string,
  terminal: Terminal,
  flags: FlagValues<typeof MODEL_FLAGS>,
): Promise<Transformer> {
  const stage = await loadStage(path, terminal, flags);
  const stages = stagesOf(stage);
  const unfitted = stages.find((each) => each instanceof Estimator);
  if (unfitted) {
    const reason = `Its ${unfitted.kind.name} is not fitted. Give it to fit as --pipeline first.`;
    throw new CinderError('INVALID_ARGUMENT', reason, { source: nameOf(path) });
  }
  return (
    stage instanceof Pipeline ? new PipelineModel({ stages: stages as Transformer[] }) : stage
  ) as Transformer;
}

/** A file or a device that is already there cannot become a folder. */
async function isJsonPath(path: string): Promise<boolean> {
  if (path === '-' || /\.json(\.gz)?$/i.test(path)) return true;
  return !isZipPath(path) && (await tryStat(path))?.isDirectory() === false;
}

export async function checkModelTarget(
  path: string,
  inputs: readonly (string | undefined)[],
  flags: OverwriteFlag,
): Promise<void> {
  const isJson = await isJsonPath(path);
  const isTaken = await checkTarget(path, inputs, { ...flags, mayBeFolder: !isJson });
  if (isTaken && !isJson)
    await withFileContext(path, async () => checkReplaceable(await realpath(path), isZipPath(path)));
}

/** The path must have passed `checkModelTarget`. */
export async function saveStage(
  stage: AnyStage,
  path: string,
  { overwrite }: OverwriteFlag,
  { signals, terminal }: CommandContext,
): Promise<void> {
  const json = (): string => `${JSON.stringify(stage)}\n`;
  if (path === '-') return terminal.write(json());
  await signals.check();
  await signals.trap(async () => {
    if (await isJsonPath(path)) await withFileContext(path, () => writeAtomically(path, [json()]));
    else await writeSparkModel(stage, path, { overwrite, onWarning: terminal.warn });
  });
}
