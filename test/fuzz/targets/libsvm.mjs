import { readLibsvm } from 'cinderml';

export const samples = () => [
  '1 1:0.5 3:-2e3\n0 2:1\n-1\n',
  '# note\n+1 qid:3 1:1 10:2 # more\r\n2.5 4:NaN\r\n',
];
export const words = [':', ' ', '\t', '#', 'qid:', '1:1', 'e', '-', '.'];
export const run = (bytes) => readLibsvm(bytes).toRows();
