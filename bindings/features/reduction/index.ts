export { PCA, PCAModel } from './pca.js';
