export { type Fusable, type Fused, fuse } from './fuse.js';
