export * from './csv/index.js';
export { fromJSON } from './from-json.js';
export { readJsonLines, type ReadJsonLinesOptions } from './json/read-json-lines.js';
export { writeJsonLines, type WriteJsonLinesOptions } from './json/write-json-lines.js';
export { readLibsvm, type ReadLibsvmOptions } from './libsvm/read-libsvm.js';
export { writeLibsvm, type WriteLibsvmOptions } from './libsvm/write-libsvm.js';
export { readText, type ReadTextOptions } from './read-text.js';
