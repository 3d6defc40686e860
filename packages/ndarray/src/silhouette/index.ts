export { type SilhouetteOptions, silhouette } from './silhouette.js';
