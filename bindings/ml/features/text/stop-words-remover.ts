import { CinderError, quote } from '../../../base/errors.js';
import { positionsOf } from '../../../base/safe-map.js';
import { lowerCase } from '../../../base/text.js';
import { flag, listOf, nullable, text, where } from '../../../base/validation.js';
import { ArrayColumn } from '../../../columns/array-column.js';
import { StringColumn } from '../../../columns/string-column.js';
import { dropNegative, joinRuns, lookUp, type Word } from '../../../columns/words.js';
import { TOKENS } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import type { Field } from '../../../types/field.js';
import { columnPairs, severalColumns } from '../../stage/column-pairs.js';
import { transformer } from '../../stage/define.js';
import { columnName, optional, outputName, withDefault } from '../../stage/param.js';
import { ENGLISH_STOP_WORDS } from './english-stop-words.js';

/** Spark takes the whole name as a language, so that `tr_TR` does not get Turkish casing. */
const OWN_CASING = ['tr', 'az', 'lt'];

const localeName = where(text, "a locale as Java names it, such as 'en_US' or 'tr'", (name) =>
  /^(?:[a-z]{2,3}(?:_(?:[A-Z]{2}|\d{3})?(?:_[\w#-]+)?)?)?$/.test(name),
);

const params = {
  /** The column of token arrays. */
  inputCol: optional(columnName),
  /** The column of the tokens that remain. */
  outputCol: outputName(),
  ...severalColumns,
  /** The words to remove. `cinderml/stopwords` has lists for other languages. A null token stays unless null is listed. */
  stopWords: withDefault(listOf(nullable(text)), ENGLISH_STOP_WORDS),
  /** Whether a token must match a stop word in case too. */
  caseSensitive: withDefault(flag, false),
  /** Whose rules of case apply. Only `tr`, `az` and `lt`, with no country, have rules of their own. */
  locale: withDefault(localeName, 'en_US'),
};

function keepTokens(
  { items, offsets }: ArrayColumn<StringColumn>,
  keeps: (word: Word) => boolean,
): ArrayColumn {
  const marks = lookUp(items, (word) => (keeps(word) ? 0 : -1));
  // A kept token's 0 becomes its position, and -1 stays -1.
  for (let token = 0; token < marks.length; token++) marks[token] |= token;
  const kept = dropNegative(marks, offsets);
  const tokens =
    items.encoded && !items.validity
      ? StringColumn.fromUtf8(joinRuns(items.encoded, kept.ids, 1))
      : items.take(new Uint32Array(kept.ids));
  return new ArrayColumn(tokens, kept.offsets);
}

/** Removes stop words from token arrays. */
export class StopWordsRemover extends transformer({ name: 'StopWordsRemover', params, spark: 'feature' }) {
  /** A new array of Spark's English stop words. The function of this name in `cinderml/stopwords` has every language. */
  static loadDefaultStopWords(language: 'english'): string[] {
    if (language === 'english') return [...ENGLISH_STOP_WORDS];
    const reason = `Only "english" is built in. For ${quote(language)}, import loadDefaultStopWords from 'cinderml/stopwords'.`;
    throw new CinderError('INVALID_ARGUMENT', reason, { source: 'StopWordsRemover' });
  }

  protected override plan(planner: Planner): void {
    const { stopWords, caseSensitive, locale } = this.params;
    const hasOwnCasing = OWN_CASING.includes(locale);
    const fold = (word: Word): Word => {
      if (caseSensitive || word === null) return word;
      return hasOwnCasing ? word.toLocaleLowerCase(locale) : lowerCase(word);
    };
    const removed = positionsOf(stopWords.map(fold));
    const keeps = (word: Word): boolean => !removed.has(fold(word));
    const pairs = columnPairs(this);
    const inputs = pairs.map(({ inputCol }) => planner.input(inputCol, TOKENS));
    pairs.forEach(({ outputCol }, i) => {
      const field: Field = { name: outputCol, type: 'array<string>' };
      const output = planner.map(inputs[i], field, {
        row: (tokens) => (tokens as Word[]).filter(keeps),
        column: (documents) => keepTokens(documents, keeps),
      });
      planner.add(output);
    });
  }
}
