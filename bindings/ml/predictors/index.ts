export { KMeansModel } from './k-means.js';
export { LinearRegressionModel, LinearSVCModel } from './linear-models.js';
export { LogisticRegressionModel } from './logistic-regression.js';
export { NaiveBayesModel } from './naive-bayes.js';
export { DecisionTreeClassificationModel, DecisionTreeRegressionModel } from './trees/decision-trees.js';
export {
  GBTClassificationModel,
  GBTRegressionModel,
  RandomForestClassificationModel,
  RandomForestRegressionModel,
} from './trees/ensembles.js';
