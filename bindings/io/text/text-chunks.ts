// Writers give their text in chunks, so that a file may be longer than the longest string.
import { CinderError, locate } from '../../base/errors.js';

const CHUNK_LENGTH = 2 ** 16;

/** The lines of all rows, many to a chunk. An error gains its row. */
export function* lineChunks(rows: number, lineOf: (row: number) => string): Generator<string> {
  let lines: string[] = [];
  for (let row = 0, length = 0; row < rows; row++) {
    try {
      lines.push(lineOf(row));
    } catch (error) {
      throw locate(error, { row });
    }
    length += lines[lines.length - 1].length;
    if (length < CHUNK_LENGTH && row < rows - 1) continue;
    yield `${lines.join('\n')}\n`;
    [lines, length] = [[], 0];
  }
}

export function joinChunks(chunks: Iterable<string>): string {
  let whole = '';
  for (const chunk of chunks) {
    try {
      whole += chunk;
    } catch (cause) {
      const reason =
        'The text is longer than a string can be. Use writeTable from cinderml/node, or write fewer rows at a time.';
      throw new CinderError('TOO_LARGE', reason, { cause });
    }
  }
  return whole;
}
