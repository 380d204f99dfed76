// Turns the model that Spark saved into model.json, so that the function needs no Parquet or zip code.
import { writeFile } from 'node:fs/promises';
import { readSparkModel } from 'cinderml/node';

// Spark does not save the inputs' types. With them, a request that has text for a number is told so.
const schema = { plan: 'string', months: 'double', spend: 'double', message: 'string' };

const model = await readSparkModel(new URL('spark-model.zip', import.meta.url), { schema });
await writeFile(new URL('model.json', import.meta.url), `${JSON.stringify(model)}\n`);
