// Each function gives the base class for one stage, with a setter and a getter for each of its parameters.
import type { Rules } from '../../base/validation.js';
import { LearningEstimator } from './learning-estimator.js';
import { Model, type ModelKind } from './model.js';
import type { Accessors, Params, Settings } from './param.js';
import { accessorName, type Stage, type StageKind } from './stage.js';
import { Transformer } from './transformer.js';

/** A class whose constructor takes these parameters, and whose instances have their accessors. */
export type Configurable<P extends Params, Instance> = abstract new (
  params?: Settings<P>,
) => Instance & Accessors<P>;

/** A class of model. Instances come from `fit`, `fromJSON` and `readSparkModel`. */
export type Fitted<Instance> = abstract new (unusable: never) => Instance;

/** A class of model with the accessors of its parameters, which tells its estimator what it learns. */
export type ModelClass<Instance, P extends Params, L extends Rules> = Fitted<Instance & Accessors<P>> &
  HasLearnt<L>;

/** What a model has of its own declaration, where it extends a family's base. */
export type Declared<P extends Params, L extends Rules> = Pick<
  Model<P, L>,
  keyof Model<P, L> & ('params' | 'learnt' | 'settings')
>;

interface HasLearnt<L extends Rules> {
  /** @internal */
  readonly kind: { readonly learnt: L };
}

export function define<Class>(Base: unknown, kind: StageKind): Class {
  class Defined extends (Base as new () => object) {
    static readonly kind = kind;
  }
  const addMethod = (key: string, value: (this: Stage, value: unknown) => unknown): unknown =>
    Object.defineProperty(Defined.prototype, key, { value, writable: true, configurable: true });
  for (const name of Object.keys(kind.params)) {
    addMethod(accessorName('set', name), function (value) {
      return this.change(name, value);
    });
    addMethod(accessorName('get', name), function () {
      return this.read(name);
    });
  }
  return Defined as Class;
}

export function transformer<P extends Params>(kind: StageKind<P>): Configurable<P, Transformer<P>> {
  return define(Transformer, kind);
}

/** `base` is a class that a family of models shares. */
export function model<P extends Params, L extends Rules>(
  kind: ModelKind<P, L>,
): ModelClass<Model<P, L>, P, L>;
export function model<P extends Params, L extends Rules, Base>(
  kind: ModelKind<P, L> & { base: Fitted<Base> },
): ModelClass<Base & Declared<P, L>, P, L>;
export function model(kind: ModelKind & { base?: unknown }): unknown {
  return define(kind.base ?? Model, kind);
}

export function estimator<P extends Params, M extends Transformer, L extends Rules>(
  kind: StageKind<P> & { model: (new (unusable: never) => M) & HasLearnt<L> },
): Configurable<P, LearningEstimator<P, M, L>> {
  return define(LearningEstimator, kind);
}
