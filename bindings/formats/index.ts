export * from './csv/index.js';
export { fromJSON } from './from-json.js';
