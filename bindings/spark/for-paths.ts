// What cinderml/node needs. It loads this on first use, so that reading a CSV file loads no Parquet code.
export { Folder } from './files/folder.js';
export { filesInZip } from './files/zip.js';
export { readMetadata } from './metadata.js';
export { readFolder } from './read-model.js';
export { writeSparkModel, zipSparkModel } from './write-model.js';
