export { type Language, loadDefaultStopWords } from '../ml/features/text/default-stop-words.js';
