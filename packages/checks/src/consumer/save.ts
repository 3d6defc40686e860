import { useFiles } from './files.js';

// The second round replaces the files of the first.
await useFiles();
await useFiles();
console.log('saved');
