const entries = {
  core: require('cinderml'),
  io: require('cinderml/io'),
  node: require('cinderml/node'),
  plot: require('cinderml/plot'),
  spark: require('cinderml/spark'),
  stopwords: require('cinderml/stopwords'),
  workers: require('cinderml/workers'),
};

Promise.all([import('../suite/index.js'), import('cinderml')]).then(async ([{ runSuite }, imported]) => {
  require('node:assert').strictEqual(imported.DataFrame, entries.core.DataFrame);
  console.log(JSON.stringify(await runSuite(entries)));
});
