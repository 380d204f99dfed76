// The library against itself: at ten times the size, on other shapes, and on two threads.
import { WORKLOADS } from '../workloads/index.mjs';
import { SHAPES } from '../workloads/shapes.mjs';
import { inChild, ratio, rounded, startTable, timeOf } from './common.mjs';

export function reportGrowth(ids) {
  const names = ['Workload', 'Time:', 'At 10×:', 'Ratio:', 'Memory:', 'At 10×:'];
  const printRow = startTable('At ten times the size', names);
  for (const id of ids.filter((each) => !WORKLOADS[each].calls)) {
    const sizes = ['1', '10'].map((times) => inChild(['growth', id, times]));
    printRow([
      WORKLOADS[id].title,
      ...sizes.map(({ milliseconds }) => timeOf(milliseconds)),
      ratio(sizes[1].milliseconds / sizes[0].milliseconds),
      ...sizes.map(({ megabytes }) => (megabytes === null ? '' : `${rounded(megabytes)} MB`)),
    ]);
  }
}

export function reportShapes() {
  const printRow = startTable('Other shapes', ['Workload', 'cinderml:', 'Plain JS:']);
  for (const [id, workload] of Object.entries(SHAPES)) {
    const { cinderml, 'plain JS': plain } = inChild(['peers', id]).times;
    printRow([workload.title, timeOf(cinderml, workload), plain ? timeOf(plain, workload) : '']);
  }
}

export function reportThreads(ids) {
  const printRow = startTable('Two threads', ['Workload', 'One:', 'Two:', 'Gain:', 'Gain at 10×:']);
  for (const id of ids.filter((each) => ['pca', 'word2vec'].includes(WORKLOADS[each].kind))) {
    const [{ one, two }, large] = ['1', '10'].map((times) => inChild(['threads', id, times]));
    printRow([WORKLOADS[id].title, timeOf(one), timeOf(two), ratio(one / two), ratio(large.one / large.two)]);
  }
}
