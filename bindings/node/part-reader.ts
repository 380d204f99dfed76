import { open } from 'node:fs/promises';
import { CinderError } from '../base/errors.js';
import { allocate } from '../base/typed-arrays.js';
import type { Table } from '../columns/table.js';
import { csvBlocks } from '../io/csv/read-csv-stream.js';
import { jsonBlocks } from '../io/json/read-json-lines-stream.js';
import { libsvmBlocks } from '../io/libsvm/read-libsvm.js';
import { BatchReader, type BlockFormat } from '../io/text/batches.js';
import type { Chunks } from '../io/text/byte-queue.js';
import { textBlocks } from '../io/text/read-text.js';
import { fileError } from './files.js';
import {
  type Format,
  formatOf,
  type FormatOptions,
  loadBinaryFormats,
  READERS,
  withRuntimeCodecs,
} from './formats.js';
import { Input } from './input.js';

/** A file or a stream. */
export interface PartSource {
  /** What errors call it. */
  readonly name: string;
  /** A path, or a stream. */
  readonly source: Chunks;
  /** Known only for an ordinary file, which can be read more than once. */
  readonly size?: number;
}

type Blocks = (options: object) => BlockFormat<unknown>;

function blocksOf(format: Format, options: FormatOptions, canReopen: boolean): Blocks | undefined {
  if (format === 'csv') return csvBlocks;
  if (format === 'json') return jsonBlocks;
  if (format === 'libsvm' && (canReopen || options.numFeatures !== undefined)) return libsvmBlocks;
  return format === 'text' && options.lineSep === undefined && !options.wholetext ? textBlocks : undefined;
}

/** Reads the files of one table, each in batches if its format allows. */
export class PartReader {
  /** The offset in the current file, before decompression. */
  position = 0;
  private batches?: BatchReader;

  constructor(
    /** If absent, the first file decides. */
    private format: Format | undefined,
    private readonly options: FormatOptions,
    private readonly batchBytes: unknown,
  ) {}

  /** Reads about `budget` bytes for their types alone. The largest file goes first, and so decides the layout. */
  async lookAhead(sources: readonly PartSource[], budget: number): Promise<void> {
    for (const part of sources.toSorted((a, b) => b.size! - a.size!)) {
      const tables = this.read(part, true);
      while (!(await tables.next()).done && this.position <= budget);
      await tables.return();
      if ((budget -= part.size!) <= 0) break;
    }
    this.batches?.rewind();
  }

  async *read({ name, source, size }: PartSource, isLookAhead = false): AsyncGenerator<Table, void> {
    const { options, batchBytes } = this;
    const input = new Input(source);
    try {
      const head = await input.start();
      // CSV has no signature, and is what most pipes carry.
      const format = (this.format ??= formatOf(name, head, size === undefined ? 'csv' : undefined));
      const blocks = blocksOf(format, options, size !== undefined);
      if (format === 'parquet' && size !== undefined && input.content === input.stored) {
        return yield* this.#rowGroups(name, size);
      }
      if (blocks) {
        const extraHint =
          size === undefined ? '' : ' Or pass scanFirst: true, to infer the types from all of the file.';
        this.batches ??= new BatchReader(blocks, { ...options, batchBytes }, extraHint);
      }
      for await (const table of this.batches?.read(input.content, isLookAhead) ??
        this.#fromMemory(input, format)) {
        this.position = input.stored.fetched;
        yield table;
      }
    } catch (error) {
      throw error instanceof CinderError || typeof source === 'string' ? fileError(error, name) : error;
    } finally {
      await input.close();
    }
  }

  async *#fromMemory(input: Input, format: Format): AsyncGenerator<Table, void> {
    const bytes = await input.whole();
    if (format !== 'parquet') return yield (await READERS[format](bytes, this.options)).table;
    const { readParquetStream } = await loadBinaryFormats();
    for await (const { table } of readParquetStream(bytes, withRuntimeCodecs(this.options))) yield table;
  }

  async *#rowGroups(path: string, byteLength: number): AsyncGenerator<Table, void> {
    const { readParquetStream } = await loadBinaryFormats();
    const file = await open(path);
    const slice = async (start: number, end: number): Promise<Uint8Array> => {
      const bytes = allocate(Uint8Array, end - start);
      let filled = 0;
      for (let length = 1; length > 0 && filled < bytes.length; filled += length) {
        length = (await file.read(bytes, filled, Math.min(bytes.length - filled, 2 ** 30), start + filled))
          .bytesRead;
      }
      this.position = end;
      return bytes.subarray(0, filled);
    };
    try {
      for await (const { table } of readParquetStream({ byteLength, slice }, withRuntimeCodecs(this.options)))
        yield table;
    } finally {
      await file.close();
    }
  }
}
