import { within } from '../errors/cinder-error.js';
import { check, oneOf } from '../errors/rules.js';
import { ENGLISH_STOP_WORDS, splitList } from '../features/text/english-stop-words.js';
import { LISTS } from './lists.js';

export type Language =
  | 'danish'
  | 'dutch'
  | 'english'
  | 'finnish'
  | 'french'
  | 'german'
  | 'hungarian'
  | 'italian'
  | 'norwegian'
  | 'portuguese'
  | 'russian'
  | 'spanish'
  | 'swedish'
  | 'turkish';

/** A new array of Spark's stop words for a language, to give to StopWordsRemover as `stopWords`. */
export function loadDefaultStopWords(language: Language): string[] {
  const languages = oneOf(...(['english', ...Object.keys(LISTS)].sort() as Language[]));
  const chosen = within({ source: 'loadDefaultStopWords' }, () =>
    check('The language', language, {
      ...languages,
      expected: `one of english, ${Object.keys(LISTS).join(', ')}`,
    }),
  );
  return chosen === 'english' ? [...ENGLISH_STOP_WORDS] : splitList(LISTS[chosen]);
}
