// Alters one of a saved model's files, mostly in ways that leave no checksum to notice it.
import { gzipSync, zlibSync } from 'fflate';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { bytesOf, mutateBytes } from '../robustness/fuzz/mutate.mjs';
import { mutateValues } from './mutate-values.js';

const isMetadata = (path) => /metadata\/part-\d+$/.test(path);
const isParquet = (path) => path.endsWith('.parquet');
const jsonOf = (bytes) => JSON.parse(new TextDecoder().decode(bytes) || '{}');
const ODD_PATHS = [
  '../up',
  '/root',
  'C:\\x',
  '__proto__',
  '_committed_1',
  'input-schema.json',
  'stages/0_x/y',
];

/** The rows as the writer takes them, in which a map is a list of entries. */
async function tableIn(bytes) {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const asGroups = metadata.schema.map((each) =>
    each.converted_type === 'MAP' ? { ...each, converted_type: undefined, logical_type: undefined } : each,
  );
  const unwrapped = (value) => {
    if (typeof value !== 'object' || value === null) return value;
    if (Symbol.iterator in value) return Array.from(value, unwrapped);
    const entries = Object.entries(value).map(([key, each]) => [key, unwrapped(each)]);
    return value.key_value ? entries[0][1] : Object.fromEntries(entries);
  };
  const rows = await parquetReadObjects({ file, metadata: { ...metadata, schema: asGroups } });
  return { schema: metadata.schema, rows: unwrapped(rows) };
}

/** Gives the table's own bytes if the edits make it unfit to write, as a string among doubles does. */
async function rewritten(bytes, random, isAltered) {
  for (let tries = 0; tries < 8; tries++) {
    try {
      const { schema, rows } = await tableIn(bytes);
      const sparse = () => ({ type: 0, size: random.pick([0, 4, 300, 2 ** 21]), indices: [0], values: [1] });
      const changed = isAltered ? mutateValues({ rows }, random, rows, sparse).rows : rows;
      const columnData = Object.keys(rows[0]).map((name) => ({
        name,
        data: changed.map((row) => row[name]),
      }));
      const codec = random.pick(['UNCOMPRESSED', 'SNAPPY']);
      return new Uint8Array(parquetWriteBuffer({ columnData, schema, codec, statistics: false }));
    } catch {
      // Try other edits.
    }
  }
  return bytes;
}

/** `files` and `other` are Maps of paths to bytes. */
export async function mutateFolder(files, random, other) {
  const changed = new Map(files);
  const pathIn = (all, test = () => true) => random.pick([...all.keys()].filter(test));
  const [any, metadata, parquet] = [undefined, isMetadata, isParquet].map((test) => pathIn(files, test));
  const raw = (bytes) => mutateBytes(bytes, random, [bytes]);
  const move = (from, to, bytes = files.get(from)) => changed.delete(from) && changed.set(to, bytes);

  function alterMetadata() {
    const [own, others] = [files.get(metadata), other.get(pathIn(other, isMetadata))].map(jsonOf);
    const json = JSON.stringify(mutateValues(own, random, others), (_, value) =>
      typeof value === 'bigint' || Number.isNaN(value) ? `@${value}@` : value,
    );
    changed.set(metadata, bytesOf(json.replace(/"@(\w+)@"/g, '$1')));
  }
  function compressMetadata() {
    const [ending, compress] = random.pick(Object.entries({ gz: gzipSync, deflate: zlibSync }));
    move(metadata, `${metadata}.${ending}`, raw(compress(files.get(metadata), { mtime: 0 })));
  }
  const alterRows = async () => changed.set(parquet, await rewritten(files.get(parquet), random, true));
  async function alterPages() {
    const bytes = (await rewritten(files.get(parquet), random, false)).slice();
    bytes[random.below(bytes.length)] = random.pick([0, 1, 127, 255, random.below(256)]);
    changed.set(parquet, bytes);
  }

  await random.pick([
    ...(metadata ? [...Array(5).fill(alterMetadata), compressMetadata] : []),
    ...(parquet ? [...Array(10).fill(alterRows), ...Array(4).fill(alterPages)] : []),
    ...Array(2).fill(() => changed.set(any, raw(files.get(any)))),
    () => changed.set(any, other.get(pathIn(other))),
    () => changed.delete(any),
    () => changed.set(`${any}1`, files.get(any)),
    () => changed.set(random.pick(ODD_PATHS), raw('[["x","int"],["y","array<smallint>"]]')),
  ])();
  return changed;
}
