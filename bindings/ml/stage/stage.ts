import { CinderError, quote, suggest, within } from '../../base/errors.js';
import { anyRecord, check } from '../../base/validation.js';
import { encodeValue, type Json } from './json-values.js';
import type { Params, Values } from './param.js';
import type { SparkEquivalent, SparkForm } from './spark-form.js';

export const FORMAT_VERSION = 1;

/** A stage as plain JSON. `docs/model-format.md` describes it. */
export interface SavedStage {
  format: 'cinderml';
  version: number;
  class: string;
  [part: string]: Json;
}

/** What a class of stage declares about itself. */
export interface StageKind<P extends Params = Params> extends SparkForm {
  /** Kept apart from the class's own name, which a minifier changes. */
  readonly name: string;
  readonly params: P;
}

/** Stands for a stage's settings until a setter changes them. */
interface Version {
  isCurrent: boolean;
}

const isCurrent = (version: Version): boolean => version.isCurrent;

/** What a copied, fitted or loaded stage has beside its parameters. */
export interface StageState {
  uid?: string;
  learnt?: unknown;
  inputs?: unknown;
  resolvesNames?: boolean;
  /** Set by a fit, whose model is planned before it has its input schema. */
  isTrained?: boolean;
  keepsDecimals?: boolean;
}

export interface StageClass<S extends Stage = Stage> {
  new (settings?: unknown, state?: StageState): S;
  readonly kind: StageKind;
}

/** What transformers and estimators share: parameters, and saving. */
export abstract class Stage<P extends Params = Params> {
  /** Identifies the stage. A model has that of its estimator. */
  readonly uid: string;
  /** @internal The parameters that were set, as opposed to defaults. */
  readonly settings: Partial<Values<P>> = {};

  /** @internal Whether it finds its input columns as Spark does, which a stage from Spark's folder must. */
  readonly resolvesNames?: boolean;

  #version: Version = { isCurrent: true };
  #cache?: { versions: Version[]; values: Record<string, unknown> };

  /** @internal */
  constructor(settings: unknown = {}, state: StageState = {}) {
    const random = Math.floor(Math.random() * 2 ** 48);
    this.uid = state.uid ?? `${this.kind.name}_${random.toString(16).padStart(12, '0')}`;
    this.resolvesNames = state.resolvesNames;
    this.withErrorContext(() => {
      const given = check('The parameters', settings, anyRecord, 'INVALID_PARAM');
      for (const [name, value] of Object.entries(given)) {
        if (!Object.hasOwn(this.kind.params, name)) {
          const advice = suggest(name, Object.keys(this.kind.params));
          throw new CinderError('UNKNOWN_PARAM', `There is no parameter ${quote(name)}. ${advice}`);
        }
        if (value !== undefined) this.store(name, value);
      }
    });
  }

  /** @internal */
  get kind(): StageKind {
    return (this.constructor as StageClass).kind;
  }

  /** @internal Every parameter's value. Reading a required one that is not set throws. */
  get params(): Values<P> {
    // Most are plain values, which are far quicker to make than getters.
    const values: Record<string, unknown> = {};
    for (const [name, { fallback }] of Object.entries(this.kind.params)) {
      if (fallback || this.settings[name] !== undefined) values[name] = this.read(name);
      else Object.defineProperty(values, name, { get: () => this.read(name) });
    }
    return values as Values<P>;
  }

  /** @internal */
  read(name: string): unknown {
    const { fallback } = this.kind.params[name];
    if (this.settings[name] !== undefined || fallback) return this.settings[name] ?? fallback!(this.uid);
    const reason = `${name} is not set. Give it to the constructor, or call ${accessorName('set', name)}.`;
    throw new CinderError('MISSING_PARAM', reason, { source: this.kind.name });
  }

  /** @internal */
  change(name: string, value: unknown): this {
    this.withErrorContext(() => this.store(name, value));
    this.#version.isCurrent = false;
    this.#version = { isCurrent: true };
    return this;
  }

  /** @internal Makes something from the settings once, and again after a setter on this stage or on one inside it. */
  protected cached<T>(key: string, make: () => T): T {
    if (!this.#cache?.versions.every(isCurrent)) this.#cache = { versions: this.#versions(), values: {} };
    return (this.#cache.values[key] ??= make()) as T;
  }

  /** @internal A stage that does the same, and that setters on this one leave alone. */
  copy(): this {
    return new (this.constructor as StageClass<this>)(this.settings, this.state());
  }

  /** Plain, versioned JSON that `fromJSON` reads. It keeps NaN, infinities and -0. */
  toJSON(): SavedStage {
    return { format: 'cinderml', version: FORMAT_VERSION, ...(saveStage(this) as { class: string }) };
  }

  /** @internal */
  state(): StageState {
    return { uid: this.uid, resolvesNames: this.resolvesNames };
  }

  /** @internal What it will keep in use beside its learnt values. Loading sums this over a whole model. */
  workingBytes(): number {
    return 0;
  }

  /** @internal Runs `work`, naming this stage in any error that does not name one. */
  withErrorContext<T>(work: () => T): T {
    return within({ source: this.kind.name }, work);
  }

  /** @internal A stage that Spark lacks may give one of Spark's that does the same, to be written in its place. */
  sparkEquivalent?(): SparkEquivalent;

  #versions(): Version[] {
    const inner = (this.settings.stages ?? []) as readonly Stage[];
    return [this.#version, ...inner.flatMap((stage) => stage.#versions())];
  }

  private store(name: string, value: unknown): void {
    const param = this.kind.params[name];
    const kept = check(name, value, param.rule, 'INVALID_PARAM');
    param.check?.(kept, this);
    Object.assign(this.settings, { [name]: kept });
  }
}

export function accessorName(verb: 'get' | 'set', param: string): string {
  return verb + param[0].toUpperCase() + param.slice(1);
}

function saveStage(value: object): Json | undefined {
  if (!(value instanceof Stage)) return undefined;
  return encodeValue({ class: value.kind.name, params: value.settings, ...value.state() }, saveStage);
}
