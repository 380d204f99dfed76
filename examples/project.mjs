// `npm start [-- FILE.csv]`: assembles, scales and projects a table's numeric columns.
import { CinderError, PCA, Pipeline, StandardScaler, VectorAssembler } from 'cinderml';
import { readTable } from 'cinderml/node';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const PENGUINS = fileURLToPath(new URL('../node_modules/vega-datasets/data/penguins.json', import.meta.url));
const CREDIT =
  'Palmer penguins, by Kristen Gorman and Palmer Station LTER (CC0), from the vega-datasets package';

/** A name that the table does not use yet. */
const unused = (name, table) => (table.columns.includes(name) ? unused(`${name}_`, table) : name);

function project(table) {
  // A column with no values would cost every row.
  const nulls = table.nullCounts();
  const inputCols = table.numericColumns.filter((name) => nulls[name] < table.count());
  if (inputCols.length === 0)
    throw new Error(`There is no numeric column among: ${table.columns.join(', ')}`);
  const [raw, scaled, projected] = ['raw', 'scaled', 'projected'].map((name) => unused(name, table));

  const model = new Pipeline({
    stages: [
      new VectorAssembler({ inputCols, outputCol: raw, handleInvalid: 'skip' }),
      new StandardScaler({ inputCol: raw, outputCol: scaled, withMean: true }),
      new PCA({ inputCol: scaled, outputCol: projected, k: Math.min(2, inputCols.length) }),
    ],
  }).fit(table);

  const result = model.transform(table, { select: [...table.columns.slice(0, 4), projected] });
  console.log(
    `${table.count()} rows, of which ${result.count()} have all ${inputCols.length} numeric columns\n`,
  );
  result.show(10, { truncate: 45 });
  const shares = model.stages.at(-1).explainedVariance.values;
  console.log(`\nExplained variance: ${shares.map((share) => `${(100 * share).toFixed(2)}%`).join(', ')}`);
}

const [file] = process.argv.slice(2);
try {
  console.log(file ?? CREDIT);
  // npm runs scripts in the package's folder, and keeps the user's own in INIT_CWD.
  project(await readTable(file ? resolve(process.env.INIT_CWD ?? '.', file) : PENGUINS));
} catch (error) {
  console.error(error instanceof CinderError || error.name === 'Error' ? error.message : error);
  process.exitCode = 1;
}
