// Plots handwritten digits by their first two principal components.
//
//   node examples/plot-digits.mjs digits.csv[.gz] digits.svg
//
// The CSV has an image in each row, as MNIST is often shared: a column for each pixel, with the digit first or last.
import { writeFile } from 'node:fs/promises';
import { PCA, Pipeline, VectorAssembler } from 'cinderml';
import { readTable } from 'cinderml/node';
import { scatter } from 'cinderml/plot';

const [input, output] = process.argv.slice(2);
if (!input || !output) {
  console.error('Usage: node examples/plot-digits.mjs digits.csv[.gz] digits.svg');
  process.exit(2);
}

const images = await readTable(input);

// The column at the other end is a corner pixel, which is nearly always blank.
const digitsIn = (name) => {
  const values = new Set(images.column(name).toArray());
  return [...values].every((value) => value >= 0 && value <= 9) ? values.size : 0;
};
const [first, last] = [images.columns[0], images.columns.at(-1)];
const label = digitsIn(first) > digitsIn(last) ? first : last;

const model = new Pipeline({
  stages: [
    new VectorAssembler({ inputCols: images.columns.filter((name) => name !== label), outputCol: 'pixels' }),
    new PCA({ inputCol: 'pixels', outputCol: 'components', k: 2 }),
  ],
}).fit(images);
const points = model.transform(images, { select: ['components', label] }).withColumnRenamed(label, 'Digit');

const [xTitle, yTitle] = model.stages[1].explainedVariance.values.map(
  (share, i) => `Component ${i + 1} (${(100 * share).toFixed(1)}% of the variance)`,
);
const title = 'Handwritten digits by their first two principal components';
await writeFile(output, scatter(points, 'components', { label: 'Digit', title, xTitle, yTitle }).svg);
console.log(`Plotted ${points.count()} digits in ${output}.`);
