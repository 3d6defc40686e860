// Loaded first by every thread. It refuses wasm memory to the threads whose ids are in REFUSED.
const { threadId } = require('node:worker_threads');

const { Instance } = WebAssembly;
let instances = 0;
WebAssembly.Instance = new Proxy(Instance, {
  construct(_target, args) {
    // The main thread's first instance is the probe, which lets it choose wasm.
    const isProbe = threadId === 0 && instances++ === 0;
    if (isProbe || !JSON.parse(process.env.REFUSED).includes(threadId)) return new Instance(...args);
    console.error(`refused ${threadId}`);
    throw new RangeError(
      'WebAssembly.Instance(): Out of memory: Cannot allocate Wasm memory for new instance',
    );
  },
});
