// Parameters as they are in a stage's metadata.
import { CinderError, quote } from '../../base/errors.js';
import { isList, isRecord } from '../../base/validation.js';
import type { Param, Params } from '../../ml/stage/param.js';
import type { Stage } from '../../ml/stage/stage.js';
import { isVector } from '../../types/vector.js';
import type { Layout, Values } from './layout.js';
import type { Metadata } from './metadata.js';

/** PySpark puts its own defaults for these in place of the saved ones, so they are written as if they were set. */
const PINNED = ['outputCol', 'seed', 'stopWords', 'locale'];

function asNumbers(value: unknown, depth = 0): unknown {
  if (Array.isArray(value) && depth < 2) return value.map((item) => asNumbers(item, depth + 1));
  if (isRecord(value) && depth === 0) return value.type === 1 ? asNumbers(value.values, 1) : value;
  if (typeof value === 'bigint') return Number(value);
  return typeof value === 'string' && /^(NaN|-?Inf(inity)?)$/.test(value)
    ? Number(value.replace(/Inf$/, 'Infinity'))
    : value;
}

/** `"Inf"` is a number only to a parameter that takes no such text. */
function decode(value: unknown, { rule }: Param<unknown>): unknown {
  return rule.read(value) === undefined ? asNumbers(value) : value;
}

function isSame(these: unknown, those: unknown): boolean {
  if (!Array.isArray(these) || !Array.isArray(those)) return Object.is(these, those);
  return these.length === those.length && these.every((item, i) => Object.is(item, those[i]));
}

/** The settings of our stage. A default of Spark's is among them only where ours is another. */
export function readParams(saved: Metadata, declared: Params, layout: Layout): Values {
  const all = saved.params;
  const settings: Values = {};
  for (const [name, stored] of Object.entries(layout.toParams?.(all, saved) ?? all)) {
    const isSet = Object.hasOwn(saved.paramMap, name);
    if (!Object.hasOwn(declared, name)) {
      // A predictor's parameters that we lack are for training.
      if (!isSet || !layout.class.startsWith('feature.')) continue;
      const reason = `Its parameter ${quote(name)} is not one of Spark 4.3's, so its effect is unknown.`;
      throw new CinderError('UNSUPPORTED', reason);
    }
    const value = decode(stored, declared[name]);
    const mayBeDefault = !isSet || saved.isBefore(2, 4);
    const isDefault = isSame(value, declared[name].fallback?.(saved.uid));
    // Spark saves a default for outputCol even where inputCols makes it meaningless.
    const isUnused =
      name === 'outputCol' && all.inputCols !== undefined && Object.hasOwn(declared, 'outputCols');
    const isLeftUnset = mayBeDefault ? isUnused || isDefault : isDefault && PINNED.includes(name);
    if (!isLeftUnset) settings[name] = value;
  }
  return settings;
}

/** The defaults are written too, as Spark does, so that a release with others still gives the same answers. */
export function paramMaps(stage: Stage, layout: Layout): { paramMap: Values; defaultParamMap: Values } {
  const settings = { ...stage.settings };
  const defaults = Object.entries(stage.kind.params)
    .map(([name, { fallback }]) => [name, fallback?.(stage.uid)] as const)
    .filter(([name, value]) => value !== undefined && !layout.ownParams?.includes(name));
  for (const name of layout.ownParams ?? []) delete settings[name];
  const mayHaveSeveral = Object.hasOwn(stage.kind.params, 'outputCols') && settings.inputCol === undefined;
  for (const [name, value] of defaults)
    if (PINNED.includes(name) && !(name === 'outputCol' && mayHaveSeveral)) settings[name] ??= value;
  return { paramMap: settings, defaultParamMap: Object.fromEntries(defaults) };
}

function doubleJson(value: number): string {
  if (!Number.isFinite(value)) return `"${String(value).replace('Infinity', 'Inf')}"`;
  return Object.is(value, -0) ? '-0.0' : String(value).replace(/^-?\d+$/, '$&.0');
}

/** Spark refuses a double that is written without a point. */
function valueJson(value: unknown, isWhole: boolean): string {
  if (isList(value)) return `[${Array.from(value, (item) => valueJson(item, isWhole)).join(',')}]`;
  if (isVector(value)) return `{"type":1,"values":${valueJson(value.toArray(), false)}}`;
  if (typeof value !== 'number' && typeof value !== 'bigint') return JSON.stringify(value);
  return isWhole ? String(BigInt(value)) : doubleJson(Number(value));
}

/** A number that a layout adds to the declared parameters is a count. */
export function paramsJson(params: Values = {}, declared: Params = {}): string {
  const isWhole = (name: string): boolean => !declared[name] || declared[name].rule.isWhole === true;
  const pairs = Object.entries(params).map(
    ([name, value]) => `${JSON.stringify(name)}:${valueJson(value, isWhole(name))}`,
  );
  return `{${pairs.join(',')}}`;
}
