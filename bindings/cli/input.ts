// The table that a command reads: a file, a folder or a pipe.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { CinderError } from '../base/errors.js';
import type { Table } from '../columns/table.js';
import { DataFrame } from '../frame/data-frame.js';
import { pathOf, withFileContext } from '../node/files.js';
import type { Format, FormatOptions } from '../node/formats.js';
import { detectFormat } from '../node/input.js';
import { infersTypes, openFolder } from '../node/read-folder.js';
import { type Progress, readTableStream } from '../node/read-table-stream.js';
import { widened } from '../node/widened.js';
import type { CommandContext } from './context.js';
import { counted } from './layout.js';
import { Pipe } from './pipe.js';
import { type ReaderFlags, readerOptions } from './reader-flags.js';
import { nameOf } from './terminal.js';

/** The other formats have a footer, or a vector size that only the last row settles. */
const SINGLE_PASS_FORMATS: readonly Format[] = ['csv', 'json', 'text'];

export async function* frames(tables: AsyncIterable<Table>): AsyncGenerator<DataFrame> {
  for await (const table of tables) yield new DataFrame(table);
}

export class Input {
  /** The most rows that any pass has read. */
  rowCount = 0;
  isReading = false;
  /** Whether a late row showed that earlier ones were misread, which `scanFirst` would fix. */
  needsScan = false;

  constructor(
    readonly name: string,
    private readonly source: string | Pipe,
    readonly format: Format,
    public options: FormatOptions,
    private readonly context: CommandContext,
    private readonly canRestart: boolean,
  ) {}

  /** Throws `cause` if the command can start over with the types of the whole file, which it then does. */
  startOver(cause: CinderError): void {
    const canScan = typeof this.source === 'string' && infersTypes(this.format) && !this.options.scanFirst;
    this.needsScan = canScan && this.canRestart;
    if (this.needsScan) throw cause;
  }

  /** The first batch, which a later pass gives again. */
  async first(): Promise<Table> {
    const tables = this.#tables('peek');
    const { value } = await tables.next();
    await tables.return();
    return value!;
  }

  /** At least one batch, each with the widest types so far. */
  async *read(task: string): AsyncGenerator<Table, void> {
    let rows = 0;
    const onProgress = ({ bytesRead, totalBytes }: Progress): void =>
      this.context.terminal.progress.show(task, totalBytes && bytesRead / totalBytes, counted(rows, 'row'));
    this.isReading = true;
    try {
      for await (const table of widened(this.#tables('drain', onProgress))) {
        this.rowCount = Math.max(this.rowCount, (rows += table.rowCount));
        yield table;
      }
    } finally {
      this.isReading = false;
    }
  }

  async *#tables(ifPipe: 'peek' | 'drain', onProgress?: unknown): AsyncGenerator<Table, void> {
    const source = this.source instanceof Pipe ? this.source[ifPipe]() : this.source;
    const options = { ...this.options, format: this.format, onProgress } as never;
    try {
      for await (const { table } of this.context.signals.interruptible(readTableStream(source, options))) {
        if (table.fields.length === 0) throw new CinderError('EMPTY_INPUT', 'It is empty.');
        yield table;
      }
    } catch (error) {
      if (!(error instanceof CinderError)) throw error;
      if (error.code === 'WRONG_TYPE') this.startOver(error);
      // An error in a folder already names its part.
      throw source === this.name && error.place.source ? error : error.at({ source: this.name });
    }
  }
}

/**
 * Unless `work` reads once, a pipe is first copied to a temporary file. After a late change of type, `work` starts
 * over, which it cannot once its results have gone out.
 */
export async function withInput<T>(
  path: string,
  flags: ReaderFlags,
  context: CommandContext,
  work: (input: Input) => Promise<T>,
  { readsOnce = false, canRestart = true } = {},
): Promise<T> {
  const [name, options] = [nameOf(path), readerOptions(flags)];
  const entry = path === '-' ? undefined : await withFileContext(name, () => stat(pathOf(path, name)));
  const pipe =
    entry?.isFile() || entry?.isDirectory()
      ? undefined
      : new Pipe(entry ? createReadStream(path) : process.stdin);
  const found = entry?.isDirectory()
    ? (await openFolder(path, flags.format, options)).format
    : await detectFormat(name, pipe?.peek() ?? path, 'csv');
  const format =
    flags.format ?? (found === 'text' && ('sep' in options || 'header' in options) ? 'csv' : found);
  const run = async (source: string | Pipe): Promise<T> => {
    const input = new Input(name, source, format, options, context, canRestart);
    try {
      return await work(input);
    } catch (error) {
      if (!input.needsScan) throw error;
      input.options = { ...input.options, scanFirst: true };
      return work(input);
    }
  };
  if (!pipe) return run(path);
  return readsOnce && SINGLE_PASS_FORMATS.includes(format) ? run(pipe) : pipe.spooled(context, run);
}
