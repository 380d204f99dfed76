import { CinderError } from '../../base/cinder-error.js';
import { check, type Given, isRecord, type Kept, type Rules } from '../../base/validation.js';
import type { Params } from './param.js';
import type { StageKind, StageState } from './stage.js';
import { Transformer } from './transformer.js';

export type Learnt<L extends Rules> = { readonly [K in keyof L]: Kept<L[K]> };
export type GivenLearnt<L extends Rules> = { readonly [K in keyof L]: Given<L[K]> };

/** @internal */
export interface ModelKind<L extends Rules = Rules> extends StageKind {
  /** A rule for each learnt value. Saving, loading and checking come from these. */
  readonly learnt: L;
  /** Says what is wrong if values that are each valid do not agree. */
  fault?(learnt: Learnt<L>): string | false;
}

/** A transformer that an estimator has fitted. */
export abstract class Model<P extends Params = Params, L extends Rules = Rules> extends Transformer<P> {
  /** @internal Never handed out: a public getter gives a frozen copy. */
  readonly learnt: Learnt<L>;

  /** @internal */
  constructor(settings?: unknown, state: StageState = {}) {
    super(settings, state);
    const kind = this.kind as ModelKind<L>;
    const given = state.learnt;
    this.learnt = this.reporting(() => {
      if (!isRecord(given)) {
        throw new CinderError(
          'INVALID_MODEL',
          "It has no learnt values. A model comes from an estimator's fit, or from fromJSON.",
        );
      }
      const entries = Object.entries(kind.learnt).map(([name, rule]) => [
        name,
        check(name, given[name], rule, 'INVALID_MODEL'),
      ]);
      const learnt = Object.fromEntries(entries) as Learnt<L>;
      const fault = kind.fault?.(learnt);
      if (fault) throw new CinderError('INVALID_MODEL', fault);
      return learnt;
    });
  }

  /** @internal */
  override state(): StageState {
    return { ...super.state(), learnt: this.learnt };
  }
}
