// Finds the lines of a text file that best match a query, by the cosine of their TF-IDF vectors.
//
//   node examples/text-search/search.mjs "forgotten password" [documents.txt]
import { CountVectorizer, IDF, Normalizer, Pipeline, RegexTokenizer, StopWordsRemover } from 'cinderml';
import { readTable } from 'cinderml/node';

const [query, path = new URL('articles.txt', import.meta.url)] = process.argv.slice(2);
if (!query) {
  console.error('Usage: node examples/text-search/search.mjs QUERY [documents.txt]');
  process.exit(2);
}

const documents = await readTable(path, { format: 'text' });
const model = new Pipeline({
  stages: [
    new RegexTokenizer({ inputCol: 'value', outputCol: 'words', pattern: '[^\\p{L}\\p{N}]+' }),
    new StopWordsRemover({ inputCol: 'words', outputCol: 'terms' }),
    new CountVectorizer({ inputCol: 'terms', outputCol: 'counts' }),
    new IDF({ inputCol: 'counts', outputCol: 'weights' }),
    // Between vectors of length 1, the cosine is the dot product.
    new Normalizer({ inputCol: 'weights', outputCol: 'unit' }),
  ],
}).fit(documents);
const index = model
  .transform(documents, { select: ['unit'] })
  .column('unit')
  .toCsr();

function search(text) {
  const wanted = model.transformRow({ value: text }).unit.toArray();
  const hits = [];
  for (let row = 0; row < index.rows; row++) {
    let cosine = 0;
    for (let entry = index.offsets[row]; entry < index.offsets[row + 1]; entry++)
      cosine += index.values[entry] * wanted[index.indices[entry]];
    if (cosine > 0) hits.push({ row, cosine });
  }
  return hits.sort((a, b) => b.cosine - a.cosine).slice(0, 5);
}

const hits = search(query);
for (const { row, cosine } of hits)
  console.log(`${cosine.toFixed(4)}  ${documents.column('value').get(row)}`);
if (hits.length === 0) console.log('Nothing matches.');
