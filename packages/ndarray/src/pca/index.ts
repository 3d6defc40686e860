export { type PcaOptions, type PcaResult, pca } from './pca.js';
export { type PcaModel, pcaTransform } from './transform.js';
