// What cinderml/node and the command line need. They load this on first use, so that reading a CSV file loads no Parquet code.
export { Folder } from './files/folder.js';
export { filesInZip } from './files/zip.js';
export { ANSI_SETTING } from './layouts/sql.js';
export { readMetadata } from './metadata.js';
export { readFolder, readSparkModel } from './read-model.js';
export { writeSparkModel, zipSparkModel } from './write-model.js';
