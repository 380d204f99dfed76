import { CinderError, quote, suggest, within } from '../../base/errors.js';
import { checkAllocation } from '../../base/limits.js';
import { check, flag, integerIn, isRecord, nullable, text } from '../../base/validation.js';
import type { Estimator } from '../stage/estimator.js';
import { decodeValue, type Spend } from '../stage/json-values.js';
import { checkPipelineDepth } from '../stage/stage-list.js';
import { FORMAT_VERSION, type Stage } from '../stage/stage.js';
import type { Transformer } from '../stage/transformer.js';
import { stageClasses } from './stage-classes.js';

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch (cause) {
    throw new CinderError('INVALID_MODEL', `The text is not JSON, or is cut off (${String(cause)}).`, {
      cause,
    });
  }
}

function notSaved(found: unknown): CinderError {
  const reason = `Expected what a stage's toJSON() gives, but found ${quote(found)}.`;
  return new CinderError('INVALID_MODEL', reason);
}

function checkVersion(saved: unknown): void {
  const version = check('version', saved, integerIn(1), 'INVALID_MODEL');
  if (version <= FORMAT_VERSION) return;
  const reason = `The model is in format ${version}, which is newer than this cinderml reads (${FORMAT_VERSION}). Upgrade cinderml.`;
  throw new CinderError('UNSUPPORTED', reason);
}

/** `depth` counts the pipelines around the stage. */
function loadParams(saved: unknown, spend: Spend, depth: number): unknown {
  if (!isRecord(saved) || !Array.isArray(saved.stages)) return decodeValue(saved, spend);
  checkPipelineDepth(depth + 1);
  return { ...saved, stages: saved.stages.map((stage) => loadStage(stage, spend, depth + 1)) };
}

function loadStage(saved: unknown, spend: Spend, depth: number): Stage {
  if (!isRecord(saved)) throw notSaved(saved);
  // This comes first, as a newer format may have changed anything else.
  if (depth === 0 || saved.version !== undefined) checkVersion(saved.version);
  const name = check('class', saved.class, text, 'INVALID_MODEL');
  const Class = stageClasses().get(name);
  if (!Class) {
    const reason = `There is no stage ${quote(name)}. ${suggest(name, [...stageClasses().keys()])}`;
    throw new CinderError('UNSUPPORTED', reason);
  }
  const uid = check('uid', saved.uid, nullable(text), 'INVALID_MODEL') ?? undefined;
  const stage = new Class(loadParams(saved.params, spend, depth), {
    uid,
    resolvesNames: check('resolvesNames', saved.resolvesNames, nullable(flag), 'INVALID_MODEL') ?? undefined,
    learnt: decodeValue(saved.learnt, spend),
    inputs: decodeValue(saved.inputs, spend),
    // A stage with no uid was written by hand, and not by a release that lacked this key.
    keepsDecimals: saved.keepsDecimals === true || uid === undefined,
  });
  spend(stage.workingBytes());
  return stage;
}

/** The stage that `toJSON()` saved, from that object or its JSON text. `S` says which class you expect. */
export function fromJSON<S extends Transformer | Estimator = Transformer>(json: unknown): S {
  return within({ source: 'fromJSON' }, () => {
    const saved = typeof json === 'string' ? parse(json) : json;
    if (!isRecord(saved) || saved.format !== 'cinderml') throw notSaved(saved);
    let total = 0;
    return loadStage(saved, (bytes) => checkAllocation('The model', (total += bytes)), 0) as S;
  });
}
