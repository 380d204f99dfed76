export { copyTexts, readValues } from './csv-cells';
export { splitRecords } from './csv-records';
export { findPair, validUtf8Length } from './scanning';
