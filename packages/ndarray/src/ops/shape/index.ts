export { astype, copy, reshape, transpose } from './forms.js';
