// Reads text a block at a time. Each block is read as the whole text up to its end would be, so what earlier
// blocks showed is carried along. Where that changes how rows already given out are read, it is an error.
import { CinderError, locate } from '../../base/cinder-error.js';
import { limits, pastLimit } from '../../base/limits.js';
import { check, integerIn, isRecord, rule } from '../../base/validation.js';
import type { Table } from '../../columns/table.js';
import { DataFrame } from '../../frame/data-frame.js';
import { ByteQueue, type Chunks } from './byte-queue.js';
import { checkIsContent } from './encoding.js';
import { CARRIAGE_RETURN, wholeLines } from './lines.js';
import { TextQueue } from './text-queue.js';

export interface StreamOptions {
  /** About how many bytes of text make a batch: 1 MiB unless given. */
  batchBytes?: number;
}

const LARGEST_BATCH = 64 * 2 ** 20;
/** The bytes that a byte of text may take while it is split into cells. */
const READING_COST = 10;
/** While the first block leaves a type in doubt, so many batches may be read for evidence before one is given. */
const BATCHES_AHEAD = 16;

/** A way in which a block contradicts those before it. */
export interface Conflict {
  /** Tells it from the block's other conflicts. */
  readonly subject: string;
  /** The error, if the block's last record is the cause. */
  explain(): { reason: string; line: number; column?: string };
}

/** The whole records at the start of some text. */
export interface Block<Known> {
  readonly table: Table;
  /** How many bytes they take. */
  readonly end: number;
  /** What the text up to there has shown. */
  readonly known: Known;
  /** Whether they end inside a list of records. */
  readonly endsInList?: boolean;
  readonly isInDoubt?: boolean;
  /** With what was known before. */
  readonly conflicts?: readonly Conflict[];
}

export interface BlockFormat<Known> {
  readonly encoding?: string;
  /** Passes what comes before the records of a file. */
  open?(text: TextQueue): Promise<void>;
  /** What is known, for reading the same text again. */
  rewind?(known: Known): Known;
  /** It changes nothing, so it may be asked again. It gives no block if it needs more text, and there is more. */
  read(bytes: Uint8Array, isLast: boolean, known?: Known, startsInList?: boolean): Block<Known> | undefined;
}

/** A format with a record to a line. */
export function lineBlocks<Known>(
  encoding: string | undefined,
  readLines: (lines: Uint8Array, isLast: boolean, known?: Known) => { table: Table; known: Known },
): BlockFormat<Known> {
  return {
    encoding,
    read(bytes, isLast, known) {
      // An LF may yet follow a CR at the very end.
      const lines = isLast
        ? bytes
        : wholeLines(bytes.at(-1) === CARRIAGE_RETURN ? bytes.subarray(0, -1) : bytes);
      return isLast || lines.length > 0
        ? { ...readLines(lines, isLast, known), end: lines.length }
        : undefined;
    },
  };
}

/** Twice the size, for a record that did not fit. Doubling keeps the time linear. */
export function longer(size: number): number {
  if (size * 2 * READING_COST <= limits.allocationBytes) return size * 2;
  const fault = `The record that starts here has over ${size} bytes, and takes ten times its size to read. Look for a quote or a bracket that is never closed.`;
  throw pastLimit('allocationBytes', fault).at({ line: 1 });
}

/** The conflict as the shortest text that has it shows it, which ends with the record to blame. */
function earliest(
  conflict: Conflict,
  length: number,
  readFirst: (length: number) => Block<unknown> | undefined,
): Conflict {
  for (let [low, high] = [0, length + 1]; high - low > 1;) {
    const middle = (low + high) >>> 1;
    let found: Conflict | undefined;
    try {
      found = readFirst(middle)?.conflicts?.find(({ subject }) => subject === conflict.subject);
    } catch (error) {
      // A part may be unclear where the whole was not.
      if (!(error instanceof CinderError)) throw error;
    }
    if (found) [high, conflict] = [middle, found];
    else low = middle;
  }
  return conflict;
}

/** Reads one file, or several as one table. */
export class BatchReader<Known = unknown> {
  private known?: Known;
  private readonly format: BlockFormat<Known>;
  private readonly batchBytes: number;

  constructor(
    formatOf: (options: object) => BlockFormat<Known>,
    options: unknown,
    /** Added to the error for a conflict. */
    private readonly otherRemedy = '',
  ) {
    const given = check('The options', options ?? {}, rule<StreamOptions>('an object', isRecord));
    const { batchBytes = 2 ** 20, ...own } = given;
    this.batchBytes = check('batchBytes', batchBytes, integerIn(1, LARGEST_BATCH));
    this.format = formatOf(own);
  }

  /** Goes back to the start, and keeps what was learnt. */
  rewind(): void {
    this.known &&= this.format.rewind?.(this.known) ?? this.known;
  }

  /** The tables of a file, some of which may be empty. If it only `scouts`, they may contradict each other. */
  async *read(raw: ByteQueue, scouts = false): AsyncGenerator<Table, void> {
    const { format, batchBytes } = this;
    const text = new TextQueue(raw, format.encoding);
    try {
      await format.open?.(text);
      let looksAhead = this.known === undefined;
      let isInList: boolean | undefined;
      for (let size = batchBytes; ;) {
        const bytes = await text.peek(size);
        const isLast = bytes.length < size;
        const { known } = this;
        const block = format.read(bytes, isLast, looksAhead ? undefined : known, isInList);
        if (!block) {
          size = longer(size);
          continue;
        }
        if (!scouts && block.conflicts?.length) {
          const readFirst = (length: number): Block<Known> | undefined =>
            format.read(bytes.subarray(0, length), false, known, isInList);
          const { reason, ...place } = earliest(block.conflicts[0], bytes.length, readFirst).explain();
          throw new CinderError('WRONG_TYPE', reason + this.otherRemedy, place);
        }
        this.known = block.known;
        if (
          looksAhead &&
          block.isInDoubt &&
          !isLast &&
          size * 4 <= Math.min(batchBytes * BATCHES_AHEAD, LARGEST_BATCH)
        ) {
          size *= 4;
          continue;
        }
        const hasOverread = looksAhead && size > batchBytes;
        [looksAhead, size] = [false, batchBytes];
        if (hasOverread) {
          this.rewind();
          continue;
        }
        text.drop(block.end);
        isInList = block.endsInList;
        yield block.table;
        if (isLast) return;
      }
    } catch (error) {
      throw text.inWholeText(error);
    }
  }
}

/** The tables that have rows. An empty one ends them if no other has shown the columns as they are by then. */
export async function* framesOf(tables: AsyncIterable<Table>): AsyncGenerator<DataFrame, void> {
  const schemaOf = ({ fields }: Table): string =>
    JSON.stringify(fields.map(({ name, type }) => [name, type]));
  let [shown, last]: (Table | undefined)[] = [];
  for await (last of tables) if (last.rowCount > 0) yield new DataFrame((shown = last));
  if (last && (!shown || schemaOf(shown) !== schemaOf(last))) yield new DataFrame(last);
}

/** The batches of a stream, which is closed however the reading ends. */
export async function* readStream<Known>(
  source: string,
  chunks: Chunks,
  formatOf: (options: object) => BlockFormat<Known>,
  options: unknown,
): AsyncGenerator<DataFrame, void> {
  const raw = new ByteQueue(chunks);
  try {
    // Only a source that has been started can be closed, as it must be after a bad option too.
    await raw.peek(1);
    checkIsContent(chunks);
    yield* framesOf(new BatchReader(formatOf, options).read(raw));
  } catch (error) {
    throw locate(error, { source });
  } finally {
    await raw.close();
  }
}
