import { within } from '../../../base/errors.js';
import { check, oneOf } from '../../../base/validation.js';
import { ENGLISH_STOP_WORDS, splitList } from './english-stop-words.js';
import { LISTS } from './stop-word-lists.js';

export type Language = 'english' | keyof typeof LISTS;

/** A new array of Spark's stop words for a language, to give to StopWordsRemover as `stopWords`. */
export function loadDefaultStopWords(language: Language): string[] {
  const languages = ['english', ...Object.keys(LISTS)] as Language[];
  // The usual wording would cut so long a list short.
  const supported = { ...oneOf(...languages), expected: `one of ${languages.join(', ')}` };
  const chosen = within({ source: 'loadDefaultStopWords' }, () => check('The language', language, supported));
  return chosen === 'english' ? [...ENGLISH_STOP_WORDS] : splitList(LISTS[chosen]);
}
