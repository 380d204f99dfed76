// Each function gives the base class for one stage, with a setter and a getter for each of its parameters.
import type { Rules } from '../../base/validation.js';
import { LearningEstimator } from './learner.js';
import { type Learnt, Model } from './model.js';
import type { Accessors, Params, Settings } from './param.js';
import { accessorName, type Stage, type StageKind } from './stage.js';
import { Transformer } from './transformer.js';

/** A class whose constructor takes these parameters, and whose instances have their accessors. */
export type Configurable<P extends Params, Instance> = abstract new (
  params?: Settings<P>,
) => Instance & Accessors<P>;

/** A class of model. Instances come from `fit` and `fromJSON`. */
export type Fitted<P extends Params, L extends Rules> = (abstract new (
  unusable: never,
) => Model<P, L> & Accessors<P>) &
  HasLearnt<L>;

interface HasLearnt<L extends Rules> {
  /** @internal */
  readonly kind: { readonly learnt: L };
}

type NamedMethods = [string, PropertyDescriptor][];

const accessors = new Map<string, NamedMethods>();

/** Classes share the setter and getter of a parameter's name, as they are all defined at import. */
function accessorsOf(name: string): NamedMethods {
  let pair = accessors.get(name);
  if (pair) return pair;
  function set(this: Stage, value: unknown): Stage {
    return this.change(name, value);
  }
  function get(this: Stage): unknown {
    return this.read(name);
  }
  pair = [
    [accessorName('set', name), { value: set, writable: true, configurable: true }],
    [accessorName('get', name), { value: get, writable: true, configurable: true }],
  ];
  accessors.set(name, pair);
  return pair;
}

/** @internal */
export function define<Class>(Base: unknown, kind: StageKind & Record<string, unknown>): Class {
  class Defined extends (Base as new () => object) {
    static readonly kind = kind;
  }
  for (const name of Object.keys(kind.params))
    for (const [key, descriptor] of accessorsOf(name))
      Object.defineProperty(Defined.prototype, key, descriptor);
  return Defined as Class;
}

export function transformer<P extends Params>(name: string, params: P): Configurable<P, Transformer<P>> {
  return define(Transformer, { name, params });
}

/** `fault` says what is wrong if learnt values that are each valid do not agree, as in an altered file. */
export function model<P extends Params, L extends Rules>(
  name: string,
  params: P,
  learnt: L,
  fault?: (learnt: Learnt<L>) => string | false,
): Fitted<P, L> {
  return define(Model, { name, params, learnt, fault });
}

export function estimator<P extends Params, M extends Transformer, L extends Rules>(
  name: string,
  params: P,
  ModelClass: (new (unusable: never) => M) & HasLearnt<L>,
): Configurable<P, LearningEstimator<P, M, L>> {
  return define(LearningEstimator, { name, params, model: ModelClass });
}
