import { DataFrame } from 'cinderml';
import { plainTable } from './library.js';

export async function collect(batches) {
  const all = [];
  for await (const batch of batches) all.push(batch);
  return all;
}

/** The batches as one plain table, with the last one's types, which are the widest. */
export async function joined(batches) {
  const all = await collect(batches);
  return { schema: all.at(-1).dtypes, rows: all.flatMap((batch) => plainTable(batch).rows) };
}

/** Pieces of a string or of bytes. */
export function* chunked(content, size) {
  for (let at = 0; at < content.length; at += size) yield content.slice(at, at + size);
}

export const sliceOf = (frame, start, end) => new DataFrame(frame.table.slice(start, end));

/** The table in batches of `size` rows. */
export function batchesOf(frame, size) {
  const rows = frame.count();
  return Array.from({ length: Math.ceil(rows / size) }, (_, i) =>
    sliceOf(frame, i * size, Math.min(rows, (i + 1) * size)),
  );
}

/** Pairs of a start and an end that cover the rows. Some are empty, the first and the last among them. */
export function randomRanges(rows, random, longest) {
  const ranges = [[0, 0]];
  for (let start = 0, end; start < rows; start = end)
    ranges.push([start, (end = Math.min(rows, start + random.below(longest + 1)))]);
  return [...ranges, [rows, rows]];
}

/** Fits on the batches, and counts the passes. */
export async function fitCounting(stage, batches, options) {
  let passes = 0;
  const model = await stage.fitStream(() => (passes++, batches), options);
  return { model, passes };
}

/** A stage as plain JSON for `assertSame`: without uids, and with no key that it takes for a sparse vector's. */
export const saved = (stage) =>
  JSON.parse(JSON.stringify(stage).replaceAll('"indices":', '"slots":'), (key, value) =>
    key === 'uid' ? undefined : value,
  );
