import { DataFrame } from 'cinderml';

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

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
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
