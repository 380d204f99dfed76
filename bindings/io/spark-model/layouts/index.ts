import * as features from '../../../ml/features/index.js';
import type { StageClass } from '../../../ml/stage/stage.js';
import type { Layout } from '../layout.js';
import { PACKAGE } from '../metadata.js';
import { predictorLayouts } from '../predictors/index.js';
import { categoricalLayouts } from './categorical.js';
import { cleaningLayouts } from './cleaning.js';
import { formulaLayout } from './formula.js';
import { textLayouts } from './text.js';
import { vectorLayouts } from './vectors.js';

let known: { byOurName: Map<string, Layout>; bySparkName: Map<string, Layout> } | undefined;

export const shortName = (sparkClass: string): string => sparkClass.slice(sparkClass.lastIndexOf('.') + 1);

function index(): NonNullable<typeof known> {
  // A feature stage that learns nothing is its parameters alone, so it needs no layout of its own.
  const plain = (Object.values(features) as unknown as StageClass[])
    .filter(({ kind }) => !('learnt' in kind))
    .map(({ kind }): Layout => ({ class: `feature.${kind.name}` }));
  const all = [
    plain,
    vectorLayouts(),
    categoricalLayouts(),
    textLayouts(),
    cleaningLayouts(),
    formulaLayout(),
    predictorLayouts(),
  ].flat();
  const byOurName = new Map(all.map((layout) => [shortName(layout.class), layout]));
  const names = [...byOurName.values()]
    .filter(({ substitute }) => !substitute)
    .flatMap((layout) =>
      [layout.class, ...(layout.aliases ?? [])].map((name) => [PACKAGE + name, layout] as const),
    );
  return { byOurName, bySparkName: new Map(names) };
}

export function layoutOfOurs(name: string): Layout | undefined {
  return (known ??= index()).byOurName.get(name);
}

export function layoutOfSparks(fullName: string): Layout | undefined {
  return (known ??= index()).bySparkName.get(fullName);
}
