// Fetches the leaf columns of one field of a schema, and assembles their nested values.
import { type FileMetaData, flatten, parquetSchema, type RowGroup, type SchemaTree } from 'hyparquet';
import { assembleNested } from 'hyparquet/src/assemble.js';
import { CinderError } from '../../base/errors.js';
import { totalLength } from '../../columns/storage.js';
import { gunzip, unzstd } from '../codecs/decompressors.js';
import { lz4Block, lz4Hadoop } from '../codecs/lz4.js';
import type { Decompressors } from '../columnar/binary-file.js';
import { type Budget, CONTAINER_BYTES, STORED_BYTES, VALUE_BYTES } from '../columnar/budget.js';
import { ensure } from '../columnar/decode-error.js';
import type { ChunkedValues } from '../columnar/scalars.js';
import type { ByteRanges } from './footer.js';
import { byteRangeOf, PARSERS, readColumnChunk } from './pages.js';
import { physicalElement } from './types.js';

const BUILT_IN: Decompressors = { GZIP: gunzip, ZSTD: unzstd, LZ4: lz4Hadoop, LZ4_RAW: lz4Block };
/** An array that is pushed to has spare capacity, which most lose once their row group is assembled. */
const GROWING_ARRAY_BYTES = 160;

interface Leaf {
  /** From the schema's root. */
  readonly path: SchemaTree[];
  /** Its index among the column chunks of a row group. */
  readonly position: number;
}

type KeyOf = (position: number, name: string) => string;

function physicalTree(node: SchemaTree, path: string[], keyOf: KeyOf): SchemaTree {
  const children = node.children.map((child, i) =>
    physicalTree(child, [...path, keyOf(i, child.element.name)], keyOf),
  );
  return { ...node, element: { ...physicalElement(node.element), name: path.at(-1)! }, path, children };
}

function pathsBelow(path: SchemaTree[]): SchemaTree[][] {
  const { children } = path.at(-1)!;
  return children.length === 0 ? [path] : children.flatMap((child) => pathsBelow([...path, child]));
}

/** Each group above a column becomes an array: one for each row, or for each value if the group is in a list. */
function arraysAbove({ path }: Leaf, rows: number, values: number): number {
  const groups = path.slice(1, -1);
  const firstList = groups.findIndex(({ element }) => element.repetition_type === 'REPEATED');
  const perRow = firstList < 0 ? groups.length : firstList + 1;
  return rows * perRow + values * (groups.length - perRow);
}

function missingCodec(codec: string): CinderError {
  const reason =
    `The file is compressed with ${codec}, which is not built in. Install hyparquet-compressors and pass ` +
    'its `compressors` as the decompressors option, or save the file with snappy or zstd.';
  return new CinderError('UNSUPPORTED', reason);
}

export class FieldValues {
  /** As the file has them. */
  readonly fields: readonly SchemaTree[];
  private readonly leaves: readonly Leaf[][];
  private readonly codecs: Decompressors;

  /** `metadata` comes from `readFooter`. `keyOf` gives the property under which a struct holds a member. */
  constructor(
    private readonly file: ByteRanges,
    metadata: FileMetaData,
    decompressors?: Decompressors,
    keyOf: KeyOf = (_, name) => name,
  ) {
    const tree = parquetSchema(metadata);
    const root = physicalTree(tree, [], keyOf);
    // Some writers call the root repeated.
    root.element.repetition_type = 'REQUIRED';
    let position = 0;
    this.fields = tree.children;
    this.leaves = root.children.map((field) =>
      pathsBelow([root, field]).map((path) => ({ path, position: position++ })),
    );
    this.codecs = { ...BUILT_IN, ...decompressors };
  }

  /** A value for each row of some row groups. Decimals and times are as they are stored, and a map is a struct. */
  async read(field: number, groups: readonly RowGroup[], budget: Budget): Promise<ChunkedValues> {
    const leaves = this.leaves[field];
    const filled = groups.filter((group) => group.num_rows > 0);
    let heapBytes = 0;
    for (const { columns, num_rows: rows } of filled) {
      let arrays = 0;
      for (const leaf of leaves) {
        const values = Number(columns[leaf.position].meta_data!.num_values);
        ensure(values >= rows, 'it lacks some of its rows');
        budget.spend(values * STORED_BYTES);
        heapBytes += values * VALUE_BYTES;
        arrays += arraysAbove(leaf, Number(rows), values);
      }
      budget.checkTemporary(heapBytes + arrays * GROWING_ARRAY_BYTES);
      heapBytes += arrays * CONTAINER_BYTES;
    }
    const decoded: ChunkedValues[] = [];
    for (const group of filled) {
      decoded.push(await this.#readRowGroup(leaves, group, budget));
      ensure(totalLength(decoded.at(-1)!) === Number(group.num_rows), 'it lacks some of its rows');
    }
    return decoded.flat() as ChunkedValues;
  }

  async #readRowGroup(
    leaves: readonly Leaf[],
    { columns }: RowGroup,
    budget: Budget,
  ): Promise<ChunkedValues> {
    const [, field] = leaves[0].path;
    const byPath = new Map();
    for (const { path, position } of leaves) {
      const chunk = columns[position].meta_data!;
      const { codec, type } = chunk;
      if ((codec === 'BROTLI' || codec === 'LZO') && !this.codecs[codec]) throw missingCodec(codec);
      const leaf = path.at(-1)!;
      ensure(type === leaf.element.type, "a column's type is not the schema's");
      const [start, end] = byteRangeOf(chunk);
      ensure(start >= 0 && end <= this.file.byteLength, 'it points beyond its end');
      const decoded = readColumnChunk(await this.file.slice(start, end), chunk, path, this.codecs, budget);
      if (leaf === field) return decoded;
      byPath.set(leaf.path.join('.'), flatten(decoded));
    }
    assembleNested(byPath, field, PARSERS);
    return [byPath.get(field.path[0])];
  }
}
