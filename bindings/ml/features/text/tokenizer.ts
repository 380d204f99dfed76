import { lowerCase } from '../../../base/text.js';
import { ArrayColumn } from '../../../columns/array-column.js';
import { StringColumn } from '../../../columns/string-column.js';
import { STRING } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import type { Field } from '../../../types/field.js';
import { tokenize } from '../../../wasm/tokenizing.js';
import { transformer } from '../../stage/define.js';
import { columnName, outputName, required } from '../../stage/param.js';

const params = {
  /** The string column to split. */
  inputCol: required(columnName),
  /** The column of token arrays. */
  outputCol: outputName(),
};

/** Java's `\s`, which unlike JavaScript's is ASCII only. */
const WHITESPACE = /[ \t-\r]/;

function tokensOf(text: string): string[] {
  const tokens = lowerCase(text).split(WHITESPACE);
  if (text !== '') while (tokens.at(-1) === '') tokens.pop();
  return tokens;
}

/** Lower-cases text and splits it at each whitespace character. As in Spark, two spaces give an empty token. */
export class Tokenizer extends transformer({ name: 'Tokenizer', params, spark: 'feature' }) {
  protected override plan(planner: Planner): void {
    const { inputCol, outputCol } = this.params;
    const field: Field = { name: outputCol, type: 'array<string>' };
    const output = planner.map(planner.input(inputCol, STRING), field, {
      row: tokensOf,
      column(documents, context) {
        const { tokens, offsets } = tokenize(documents.strings() as string[], context.allocate);
        return new ArrayColumn(StringColumn.fromUtf8(tokens), offsets);
      },
    });
    planner.add(output);
  }
}
