import { lazy } from '../../../base/lazy.js';
import { stageClasses } from '../../../ml/persistence/stage-classes.js';
import type { StageKind } from '../../../ml/stage/stage.js';
import { elementType, isArrayType } from '../../../types/data-type.js';
import { array, boolean, type ColumnType, double, int, string } from '../../columnar/column-types.js';
import type { Layout } from '../layout.js';
import { matrixRows, vector } from '../linear-algebra.js';
import { PACKAGE } from '../metadata.js';
import { treeLayouts } from '../predictors/trees.js';
import { vectorModelLayouts } from '../predictors/vector-models.js';
import { categoricalLayouts } from './categorical.js';
import { formulaLayout } from './formula.js';
import { numericLayouts } from './numeric.js';
import { sqlLayout } from './sql.js';
import { textLayouts } from './text.js';

export const shortName = (sparkClass: string): string => sparkClass.slice(sparkClass.lastIndexOf('.') + 1);

function columnTypeOf(type: string): ColumnType {
  if (isArrayType(type)) return array(columnTypeOf(elementType(type)));
  return { double, int, string, boolean, vector, matrix: matrixRows }[type]!;
}

function declaredLayout({ name, spark, sparkData }: StageKind): Layout | Layout[] {
  if (!spark) return [];
  const columns = Object.entries(sparkData ?? {}).map(([column, type]) => [column, columnTypeOf(type)]);
  return { class: `${spark}.${name}`, tables: sparkData && { data: Object.fromEntries(columns) } };
}

/** A stage declares its own layout, unless Spark's is irregular or has changed between releases. */
const layouts = lazy((): Layout[] => [
  ...[...stageClasses().values()].flatMap(({ kind }) => declaredLayout(kind)),
  ...[numericLayouts(), categoricalLayouts(), textLayouts(), formulaLayout(), sqlLayout()].flat(),
  ...[vectorModelLayouts(), treeLayouts()].flat(),
]);

export const layoutOfOurs = (name: string): Layout | undefined =>
  layouts().find((layout) => shortName(layout.class) === name);

export function layoutOfSparks(fullName: string): Layout | undefined {
  if (!fullName.startsWith(PACKAGE)) return undefined;
  const name = fullName.slice(PACKAGE.length);
  return layouts().find((layout) => layout.class === name || layout.alias === name);
}
