// Every entry that needs no file system.
export * as core from 'cinderml';
export * as io from 'cinderml/io';
export * as plot from 'cinderml/plot';
export * as spark from 'cinderml/spark';
export * as stopwords from 'cinderml/stopwords';
export * as workers from 'cinderml/workers';
