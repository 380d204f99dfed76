import { CinderError, within } from '../errors/cinder-error.js';
import { check, integerIn, isRecord, nullable, text } from '../errors/rules.js';
import { quote, suggest } from '../errors/wording.js';
import type { Estimator } from '../stage/estimator.js';
import { decodeValue } from '../stage/json-values.js';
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

function checkFormat(saved: unknown): void {
  if (!isRecord(saved) || saved.format !== 'cinderml' || saved.class === undefined) {
    throw new CinderError(
      'INVALID_MODEL',
      `Expected what a stage's toJSON() gives, but found ${quote(saved)}.`,
    );
  }
  const version = check('version', saved.version, integerIn(1), 'INVALID_MODEL');
  if (version <= FORMAT_VERSION) return;
  const reason = `The model is in format ${version}, which is newer than this cinderml reads (${FORMAT_VERSION}). Upgrade cinderml.`;
  throw new CinderError('UNSUPPORTED', reason);
}

function reviveStage(saved: Record<string, unknown>): Stage | Record<string, unknown> {
  if (saved.class === undefined) return saved;
  const name = check('class', saved.class, text, 'INVALID_MODEL');
  const Class = stageClasses().get(name);
  if (!Class) {
    throw new CinderError(
      'UNSUPPORTED',
      `There is no stage ${quote(name)}. ${suggest(name, [...stageClasses().keys()])}`,
    );
  }
  const uid = check('uid', saved.uid, nullable(text), 'INVALID_MODEL') ?? undefined;
  return new Class(saved.params, { uid, learnt: saved.learnt, inputs: saved.inputs });
}

/** The stage that `toJSON()` saved, from that object or its JSON text. `S` says which class you expect. */
export function fromJSON<S extends Transformer | Estimator = Transformer>(json: unknown): S {
  return within({ source: 'fromJSON' }, () => {
    const saved = typeof json === 'string' ? parse(json) : json;
    checkFormat(saved);
    return decodeValue(saved, reviveStage) as S;
  });
}
