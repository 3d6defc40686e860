import './methods.js';

export * from './products.js';
