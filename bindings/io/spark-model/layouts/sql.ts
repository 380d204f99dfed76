import { check, flag } from '../../../base/validation.js';
import { type Layout, layout } from '../layout.js';

/** A setting of Spark's session. It is also our key in a stage's metadata, as Spark refuses an unknown parameter. */
export const ANSI_SETTING = 'spark.sql.ansi.enabled';

/** It is false for a stage from JSON that lacked `keepsDecimals`. */
export const DECIMALS_KEY = 'cindermlKeepsDecimals';

export function sqlLayout(): Layout {
  return layout({
    class: 'feature.SQLTransformer',
    ownParams: ['ansi'],
    toParams: (params, saved) => ({
      ...params,
      ansi: check(ANSI_SETTING, saved.json[ANSI_SETTING] ?? !saved.isBefore(4), flag),
    }),
    toMetadata: (_, stage) => ({
      [ANSI_SETTING]: stage.params.ansi ? undefined : false,
      [DECIMALS_KEY]: stage.state().keepsDecimals ? undefined : false,
    }),
    warningFor(stage) {
      const message = `An SQLTransformer has ANSI mode off, and Spark has no such setting for one stage. Run the model with ${ANSI_SETTING}=false.`;
      return stage.params.ansi ? undefined : { code: 'ANSI_MODE', message };
    },
  });
}
