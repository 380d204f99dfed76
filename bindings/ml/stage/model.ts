import { CinderError } from '../../base/errors.js';
import { getOrInsert } from '../../base/maps.js';
import { check, type Given, isRecord, type Kept, type Rules } from '../../base/validation.js';
import { type DenseVector, frozenVector } from '../../types/vector.js';
import type { Params } from './param.js';
import type { StageKind, StageState } from './stage.js';
import { Transformer } from './transformer.js';

export type Learnt<L extends Rules> = { readonly [K in keyof L]: Kept<L[K]> };
export type GivenLearnt<L extends Rules> = { readonly [K in keyof L]: Given<L[K]> };

export interface ModelKind<P extends Params = Params, L extends Rules = Rules> extends StageKind<P> {
  /** A rule for each learnt value. Saving, loading and checking come from these. */
  readonly learnt: L;
  /** Says what is wrong if values that are each valid do not agree. */
  validate?(learnt: Learnt<L>): string | false;
}

/** A transformer that an estimator has fitted. */
export abstract class Model<P extends Params = Params, L extends Rules = Rules> extends Transformer<P> {
  /** @internal Never handed out: a public getter gives a frozen copy. */
  readonly learnt: Learnt<L>;
  readonly #derived = new Map<string, unknown>();

  /** @internal */
  constructor(settings?: unknown, state: StageState = {}) {
    super(settings, state);
    const kind = this.kind as ModelKind<P, L>;
    const given = state.learnt;
    this.learnt = this.withErrorContext(() => {
      if (!isRecord(given)) {
        const reason = "It has no learnt values. A model comes from an estimator's fit, or from fromJSON.";
        throw new CinderError('INVALID_MODEL', reason);
      }
      const entries = Object.entries(kind.learnt).map(([name, rule]) => [
        name,
        check(name, given[name], rule, 'INVALID_MODEL'),
      ]);
      const learnt = Object.fromEntries(entries) as Learnt<L>;
      const problem = kind.validate?.(learnt);
      if (problem) throw new CinderError('INVALID_MODEL', problem);
      return learnt;
    });
  }

  /** @internal Makes something from the learnt values once, on first use. */
  protected once<T>(key: string, make: () => T): T {
    return getOrInsert(this.#derived, key, () => this.withErrorContext(make)) as T;
  }

  /** @internal A learnt array of numbers, for a public getter. */
  protected learntVector(name: string): DenseVector {
    return this.once(name, () => frozenVector(this.learnt[name] as Float64Array));
  }

  override state(): StageState {
    return { ...super.state(), learnt: this.learnt };
  }
}
