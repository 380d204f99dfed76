import type { Rules } from '../../base/validation.js';
import type { Fitted } from '../stage/define.js';
import type { Accessors, Params } from '../stage/param.js';

/** `Fitted`, for a family of models that share a base of their own. */
export type FittedAs<Base, P extends Params, L extends Rules> = (abstract new (
  unusable: never,
) => Base & Accessors<P>) &
  Pick<Fitted<P, L>, keyof Fitted<P, L>>;
