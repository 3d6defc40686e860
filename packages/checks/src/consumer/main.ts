import { useAll } from './all.js';

// No top-level await, so that it also bundles to CommonJS.
useAll().then(({ name }) => console.log(name));
