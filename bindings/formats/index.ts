export * from './csv/index.js';
export { fromJSON } from './from-json.js';
export { readLibsvm, type ReadLibsvmOptions } from './libsvm/read-libsvm.js';
export { readText, type ReadTextOptions } from './read-text.js';
