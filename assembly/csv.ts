export { copyTexts, readValues } from './csv-cells';
export { splitRecords } from './csv-records';
export { countLineEnds, findPair, isAscii, validUtf8Length } from './scanning';
