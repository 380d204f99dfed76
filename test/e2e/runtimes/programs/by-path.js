// The entries that have no dependency, which need no bundler and no import map.
export * as core from '../../../node_modules/cinderml/dist/index.js';
export * as stopwords from '../../../node_modules/cinderml/dist/stopwords.js';
export * as workers from '../../../node_modules/cinderml/dist/workers.js';
