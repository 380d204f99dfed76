import { readCsv } from 'cinderml';
import { seeded } from '../../test/support/random.js';
import { memoryCopy } from './answers.mjs';
import { makeWords } from './words.mjs';

export const COLUMNS = ['id', 'count', 'price', 'weight', 'latitude', 'score', 'city', 'note'];

/** A tenth of the notes are quoted and hold a comma, and a tenth of those hold quotes as well. */
function makeFile(rows, alphabet) {
  const random = seeded(7);
  const words = makeWords(random, 5000, alphabet);
  const note = (draw) => {
    if (draw >= 0.1) return `${random.pick(words)} ${random.pick(words)}`;
    return `"${random.pick(words)}, ${draw < 0.01 ? `""${random.pick(words)}""` : random.pick(words)}"`;
  };
  const line = (id) =>
    [
      id,
      random.below(10_000),
      (random.uniform() * 1000).toFixed(2),
      (random.normal() * 50).toFixed(3),
      (random.uniform() * 180 - 90).toFixed(6),
      random.uniform().toFixed(4),
      words[random.below(200)],
      note(random.uniform()),
    ].join(',');
  const bytes = new Uint8Array(200 + rows * (alphabet ? 110 : 80));
  const encoder = new TextEncoder();
  let length = encoder.encodeInto(`${COLUMNS.join(',')}\n`, bytes).written;
  for (let id = 0; id < rows; id++)
    length += encoder.encodeInto(`${line(id)}\n`, bytes.subarray(length)).written;
  return bytes.slice(0, length);
}

/** Each column's sum, or for text its total length. A number that was left as text therefore disagrees. */
export const totals = (cellsOf) =>
  COLUMNS.map((name, position) => {
    let total = 0;
    for (const cell of cellsOf(name, position))
      total += typeof cell === 'string' ? cell.length : Number(cell);
    return total;
  });

/** It is told the types, and knows one dialect. */
function plainCsv(bytes) {
  const text = new TextDecoder().decode(bytes);
  const columns = COLUMNS.map(() => []);
  for (let at = text.indexOf('\n') + 1; at < text.length;) {
    for (let column = 0; column < columns.length; column++) {
      let end = at;
      if (text.charCodeAt(at) === 0x22) {
        do end = text.indexOf('"', end + 1) + 1;
        while (text.charCodeAt(end) === 0x22);
        columns[column].push(text.slice(at + 1, end - 1).replaceAll('""', '"'));
      } else {
        end = text.indexOf(column === columns.length - 1 ? '\n' : ',', at);
        columns[column].push(column < 6 ? +text.slice(at, end) : text.slice(at, end));
      }
      at = end + 1;
    }
  }
  return columns;
}

export const csv = {
  kind: 'csv',
  title: 'CSV, 800k rows, with quoting and type inference',
  reach: { polars: 0.7, udsv: 3, papaparse: 12, 'nodejs-polars': 1 },
  data: (times, alphabet) => ({ bytes: makeFile(800_000 * times, alphabet) }),
  contenders: {
    cinderml: ({ bytes }) => ({
      run: () => readCsv(bytes),
      answer: (frame) => totals((name) => frame.column(name).toArray()),
    }),
    'plain JS': ({ bytes }) => ({
      run: () => plainCsv(bytes),
      answer: (columns) => totals((_, position) => columns[position]),
    }),
    'memory copy': ({ bytes }) => memoryCopy(bytes),
  },
};
