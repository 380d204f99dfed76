export { fromJSON } from './from-json.js';
