export { type KmeansOptions, type KmeansResult, kmeans } from './kmeans.js';
