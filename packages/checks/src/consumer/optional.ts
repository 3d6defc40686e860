import { usePeers } from './peers.js';

usePeers().then(console.log);
