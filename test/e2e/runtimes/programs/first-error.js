import { CinderError, readCsv, StandardScaler, VectorAssembler } from 'cinderml';

/** What a small job throws, in a runtime where the kernels cannot run. */
export function firstError() {
  try {
    const frame = new VectorAssembler({ inputCols: ['x'], outputCol: 'v' }).transform(readCsv('x\n1\n2\n'));
    new StandardScaler({ inputCol: 'v' }).fit(frame);
    return { message: 'Nothing was thrown.' };
  } catch (error) {
    return { code: error instanceof CinderError && error.code, message: error.message };
  }
}
