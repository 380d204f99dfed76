// Hands features to TensorFlow.js as a Float32Array, to train a classifier of penguins and then to ask it.
//
//   npm ci --prefix examples/tensorflow && node examples/tensorflow/classify.mjs
//
// The Palmer penguins are by Kristen Gorman and Palmer Station LTER (CC0), from the vega-datasets package.
import '@tensorflow/tfjs-backend-cpu';
import * as tf from '@tensorflow/tfjs-core';
import { layers, sequential } from '@tensorflow/tfjs-layers';
import { Imputer, OneHotEncoder, Pipeline, StandardScaler, StringIndexer, VectorAssembler } from 'cinderml';
import { readTable } from 'cinderml/node';

// Silences the advice to install a native backend.
tf.enableProdMode();

const penguins = await readTable(
  new URL('../../node_modules/vega-datasets/data/penguins.json', import.meta.url),
);
const [train, test] = penguins.stratifiedSplit('Species', [0.75, 0.25], 1);

const measures = penguins.numericColumns;
const model = new Pipeline({
  stages: [
    new Imputer({ inputCols: measures, outputCols: measures, strategy: 'median' }),
    new StringIndexer({ inputCol: 'Sex', outputCol: 'sexIndex', handleInvalid: 'keep' }),
    new OneHotEncoder({ inputCol: 'sexIndex', outputCol: 'sexVector' }),
    new VectorAssembler({ inputCols: [...measures, 'sexVector'], outputCol: 'raw' }),
    new StandardScaler({ inputCol: 'raw', outputCol: 'features', withMean: true }),
    new StringIndexer({ inputCol: 'Species', outputCol: 'label' }),
  ],
}).fit(train);
const [species] = model.stages.at(-1).labelsArray;

function tensors(table) {
  const prepared = model.transform(table, { select: ['features', 'label'] });
  // The values are row-major, as a tensor's are.
  const { rows, size, values } = prepared.column('features').toMatrix(Float32Array);
  return [tf.tensor2d(values, [rows, size]), tf.tensor1d(prepared.column('label').toArray())];
}

const [features, labels] = tensors(train);
const network = sequential({
  layers: [
    layers.dense({
      inputDim: features.shape[1],
      units: species.length,
      activation: 'softmax',
      kernelInitializer: 'zeros',
    }),
  ],
});
network.compile({ optimizer: tf.train.adam(0.1), loss: 'sparseCategoricalCrossentropy' });
await network.fit(features, labels, { epochs: 60, batchSize: train.count(), shuffle: false, verbose: 0 });

const [unseen, truth] = tensors(test);
const right = tf.sum(tf.equal(tf.argMax(network.predict(unseen), 1), truth)).arraySync();
console.log(
  `Trained on ${features.shape.join(' × ')} features. Right for ${right} of ${test.count()} unseen penguins.`,
);

// One row needs no table, and what it lacks is imputed.
const { features: vector } = model.transformRow(
  {
    'Beak Length (mm)': 48.5,
    'Beak Depth (mm)': 14.6,
    'Flipper Length (mm)': 219,
    'Body Mass (g)': null,
    Sex: null,
  },
  { select: ['features'] },
);
const chances = network.predict(tf.tensor2d(Float32Array.from(vector.toArray()), [1, vector.size]));
console.log(`The new penguin is a ${species[tf.argMax(chances, 1).arraySync()[0]]}.`);
