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
