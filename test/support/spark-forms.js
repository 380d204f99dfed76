// Which stages `writeSparkModel` must take. That rests on Spark's own list, so a stage that loses its form fails.
import { readFileSync } from 'node:fs';
import * as cinderml from 'cinderml';
import { parseCases } from './plain-form.js';

export const SPARK_CLASSES = parseCases(
  readFileSync(new URL('../fixtures/spark-classes.json', import.meta.url), 'utf8'),
);
const IN_SPARK = new Set(['Pipeline', 'PipelineModel', ...SPARK_CLASSES.map(({ name }) => name)]);

/** Whether Spark has the class of this name, as it has every predictor, or the class gives an equivalent. */
export function hasSparkForm(name) {
  const { kind, prototype } = cinderml[name];
  return IN_SPARK.has(name) || 'predictionCol' in kind.params || prototype.sparkEquivalent !== undefined;
}

/** The names of a stage's class and of those inside it. */
export const classesIn = (stage) => [stage.kind.name, ...(stage.stages ?? []).flatMap(classesIn)];

export const isWritable = (stage) => classesIn(stage).every(hasSparkForm);

/** Whether a fixture's stages can be written once they are fitted. */
export const isWritableOnceFitted = ({ stages }) =>
  stages.every((each) => hasSparkForm(cinderml[each.class].kind.model?.kind.name ?? each.class));
