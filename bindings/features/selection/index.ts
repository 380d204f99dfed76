export { ChiSqSelector, ChiSqSelectorModel } from './chi-sq-selector.js';
export { UnivariateFeatureSelector, UnivariateFeatureSelectorModel } from './univariate-feature-selector.js';
export { VarianceThresholdSelector, VarianceThresholdSelectorModel } from './variance-threshold-selector.js';
