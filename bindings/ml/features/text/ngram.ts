import { checkAllocation } from '../../../base/limits.js';
import { SPACE } from '../../../base/utf8.js';
import { integerIn } from '../../../base/validation.js';
import { ArrayColumn } from '../../../columns/array-column.js';
import { offsetsFor } from '../../../columns/storage.js';
import { StringColumn } from '../../../columns/string-column.js';
import { joinRuns, type Word } from '../../../columns/words.js';
import { TOKENS } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import type { Field } from '../../../types/field.js';
import { transformer } from '../../stage/define.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';

const params = {
  /** The column of token arrays. */
  inputCol: required(columnName),
  /** The column of n-gram arrays. */
  outputCol: outputName(),
  /** The number of tokens in each n-gram. */
  n: withDefault(integerIn(1), 2),
};

const LINK_BYTES = 64;

/** A null token is written "null", as in Spark. */
function gramsOf(tokens: readonly Word[], n: number): string[] {
  // Engines join strings by linking them, so each token of each n-gram takes a link.
  checkAllocation('The n-grams', LINK_BYTES * n * (tokens.length - n + 1));
  const grams: string[] = [];
  for (let first = 0; first + n <= tokens.length; first++) {
    let gram = String(tokens[first]);
    for (let i = first + 1; i < first + n; i++) gram += ` ${tokens[i]}`;
    grams.push(gram);
  }
  return grams;
}

/** With a space after each token, an n-gram is a piece of the tokens' own bytes. */
function gramColumn({ items, offsets: documents }: ArrayColumn<StringColumn>, n: number): ArrayColumn {
  const { bytes, offsets } = (
    items.validity ? StringColumn.fromStrings(items.strings().map(String)) : items
  ).utf8();
  const text = new Uint8Array(bytes);
  for (let token = 1; token < offsets.length; token++) text[offsets[token] - 1] = SPACE;
  const rows = documents.length - 1;
  const grams = offsetsFor(rows, (row) => Math.max(0, documents[row + 1] - documents[row] - n + 1));
  const firsts = new Uint32Array(grams[rows]);
  for (let row = 0; row < rows; row++)
    for (let gram = grams[row]; gram < grams[row + 1]; gram++)
      firsts[gram] = documents[row] + gram - grams[row];
  return new ArrayColumn(StringColumn.fromUtf8(joinRuns({ bytes: text, offsets }, firsts, n)), grams);
}

/** Gives each run of `n` consecutive tokens, joined by spaces. A document with fewer tokens gives none. */
export class NGram extends transformer({ name: 'NGram', params, spark: 'feature' }) {
  protected override plan(planner: Planner): void {
    const { inputCol, outputCol, n } = this.params;
    const field: Field = { name: outputCol, type: 'array<string>' };
    const output = planner.map(planner.input(inputCol, TOKENS), field, {
      row: (tokens) => gramsOf(tokens as Word[], n),
      column: (documents) => gramColumn(documents, n),
    });
    planner.add(output);
  }
}
