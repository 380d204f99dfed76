// Stages of every class, each with a table that it takes, for the fuzzer to alter.
import * as cinderml from 'cinderml';
import { runnableFixtures } from './cases.js';
import { makersFor, plainTable } from './plain-form.js';
import { EDGE_CASES } from './predictor-cases.js';

const { frameOf, pipelineOf } = makersFor(cinderml);
const LONGEST_TABLE = 12;

/** Up to `count` of the cases of each class, evenly spread. */
function someOfEach(cases, classOf, count) {
  return [...new Set(cases.map(classOf))].flatMap((name) => {
    const own = cases.filter((each) => classOf(each) === name);
    return own.filter((_, i) => count >= own.length || i % Math.ceil(own.length / count) === 0);
  });
}

/** Uids are random, which would make a seed's inputs differ between runs. */
const withFixedUids = (stage) => cinderml.fromJSON(JSON.stringify(stage).replace(/_[0-9a-f]{12}/g, '_0'));

const shortened = ({ stage, table }) => ({
  stage: withFixedUids(stage),
  table: { schema: table.schema, rows: table.rows.slice(0, LONGEST_TABLE) },
});

/** The last stage of each fixture that ends in a wanted class, fitted and not, with the table that reaches it. */
export function lastStages(isWanted) {
  return runnableFixtures()
    .filter(({ stages }) => isWanted(stages.at(-1).class))
    .flatMap(({ stages, input }) => {
      const [pipeline, frame] = [pipelineOf(stages), frameOf(input)];
      const fitted = pipeline.fit(frame).stages;
      const table = plainTable(new cinderml.PipelineModel({ stages: fitted.slice(0, -1) }).transform(frame));
      return [fitted.at(-1), pipeline.stages.at(-1)].map((stage) => shortened({ stage, table }));
    });
}

/** Each has a `stage` and a `table` in plain form. */
export function sampleModels(count) {
  const fixtures = runnableFixtures();
  const features = someOfEach(fixtures, ({ stages }) => stages.at(-1).class, count).flatMap(
    ({ stages, input, apply = input }, i) => {
      const pipeline = pipelineOf(stages);
      const model = pipeline.fit(frameOf(input));
      const unwrapped = (whole) => (stages.length === 1 && i % 4 > 0 ? whole.stages[0] : whole);
      const fitted = { stage: unwrapped(model), table: apply };
      const isFitted = pipeline.stages.every((stage) => !stage.fit);
      return isFitted || i % 2 > 0 ? [fitted] : [fitted, { stage: unwrapped(pipeline), table: input }];
    },
  );
  const predictors = someOfEach(EDGE_CASES, ({ model }) => model.class, count).map(({ model, input }) => ({
    stage: cinderml.fromJSON(model),
    table: input,
  }));
  return [...features, ...predictors].map(shortened);
}
