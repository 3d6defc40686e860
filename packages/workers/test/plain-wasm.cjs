// Loaded first by every thread. It hides relaxed SIMD from the threads whose ids are in PLAIN.
const { threadId } = require('node:worker_threads');

if (JSON.parse(process.env.PLAIN).includes(threadId)) {
  WebAssembly.validate = () => {
    console.error(`plain ${threadId}`);
    return false;
  };
}
