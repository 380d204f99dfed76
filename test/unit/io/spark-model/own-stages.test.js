// A stage is written only if it says what it is in Spark.
import { Binarizer, Pipeline, PipelineModel, Tokenizer } from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { expect, test } from 'vitest';
import { estimator, model, transformer } from '../../../../bindings/ml/stage/define.js';
import { expectRejection } from '../../../support/rejection.js';

class Doubler extends transformer({ name: 'Doubler', params: {} }) {}
class CentererModel extends model({ name: 'CentererModel', params: {}, learnt: {} }) {}
class Centerer extends estimator({ name: 'Centerer', params: {}, model: CentererModel }) {}

class IsPositive extends transformer({ name: 'IsPositive', params: {} }) {
  sparkEquivalent() {
    return { class: 'Binarizer', params: { inputCol: 'x', outputCol: 'y', threshold: 0 } };
  }
}

const tokenizer = () => new Tokenizer({ inputCol: 'text' });

test.each([
  ['Doubler', new Doubler(), PipelineModel],
  ['CentererModel', new CentererModel({}, { learnt: {} }), PipelineModel],
  ['Centerer', new Centerer(), Pipeline],
])('%s, which declares no form in Spark, is refused by name and place', async (name, stage, Wrapper) => {
  const refuses = (given, place) =>
    expectRejection(
      writeSparkModel(given),
      'UNSUPPORTED',
      new RegExp(`^${name}${place}: Spark has no such stage\\. Save it with toJSON`),
    );
  const inner = new Wrapper({ stages: [tokenizer(), stage] });
  await refuses(stage, '');
  await refuses(inner, ', stage 1');
  await refuses(new Wrapper({ stages: [inner] }), ', stage 1 of stage 0');
});

test("a stage that gives an equivalent is written as that stage of Spark's", async () => {
  const stage = new IsPositive();
  const loaded = await readSparkModel(await writeSparkModel(new PipelineModel({ stages: [stage] })));
  expect(loaded.stages[0]).toBeInstanceOf(Binarizer);
  expect(loaded.stages[0].uid).toBe(stage.uid);
  expect(loaded.transformRow({ x: 0.5 })).toEqual({ x: 0.5, y: 1 });
});
