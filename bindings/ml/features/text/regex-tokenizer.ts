import { lowerCase } from '../../../base/text.js';
import { encodeStrings } from '../../../base/utf8.js';
import { flag, integerIn, text, where } from '../../../base/validation.js';
import { translateJavaPattern } from '../../../expr/java-regex/translate.js';
import { STRING } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import type { Field } from '../../../types/field.js';
import { transformer } from '../../stage/define.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';
import { isByCharacter, splitByCharacter, splitText, splitTexts } from './split-text.js';

/** Translating throws an error that names the problem, so a bad pattern is refused as soon as it is set. */
const javaPattern = where(text, "a string that holds a regular expression in Java's syntax", (pattern) =>
  Boolean(translateJavaPattern(pattern)),
);

const params = {
  /** The string column to split. */
  inputCol: required(columnName),
  /** The column of token arrays. */
  outputCol: outputName(),
  /** A regular expression in Java's syntax, with Java's meaning. */
  pattern: withDefault(javaPattern, '\\s+'),
  /** Whether the pattern matches what lies between the tokens, or else the tokens themselves. */
  gaps: withDefault(flag, true),
  /** Shorter tokens are dropped. Set it to 0 to keep empty ones. */
  minTokenLength: withDefault(integerIn(0), 1),
  /** Whether to lower-case the text before the pattern is matched. */
  toLowercase: withDefault(flag, true),
};

/** Splits text into tokens with a regular expression. */
export class RegexTokenizer extends transformer({ name: 'RegexTokenizer', params, spark: 'feature' }) {
  protected override plan(planner: Planner): void {
    const { inputCol, outputCol, pattern, gaps, minTokenLength, toLowercase } = this.params;
    const splitting = { ...translateJavaPattern(pattern), gaps, minTokenLength };
    const cased = (document: string): string => (toLowercase ? lowerCase(document) : document);
    const field: Field = { name: outputCol, type: 'array<string>' };
    const output = planner.map(planner.input(inputCol, STRING), field, {
      row: (document) => splitText(cased(document), splitting),
      column(documents) {
        const texts = (documents.strings() as string[]).map(cased);
        return isByCharacter(splitting)
          ? splitByCharacter(encodeStrings(texts), splitting)
          : splitTexts(texts, splitting);
      },
    });
    planner.add(output);
  }
}
