// Arrays own their buffers. Wasm memory is only scratch, one for each module and thread.
import { MEMCPY_BYTES, MISALIGNED_MEMCPY_BYTES } from '../tuning.js';

const PAGE_BYTES = 65536;
const ALIGN_BYTES = 64;

/** Node's `Buffer.fill` is a plain memcpy: twice as fast as `set` out of shared memory. */
const NodeBuffer: typeof Buffer | undefined = globalThis.process?.versions?.node
  ? globalThis.Buffer
  : undefined;

const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

function copyBytes(to: Uint8Array, from: Uint8Array): void {
  const least = (to.byteOffset - from.byteOffset) % 8 === 0 ? MEMCPY_BYTES : MISALIGNED_MEMCPY_BYTES;
  if (NodeBuffer && from.length >= least) NodeBuffer.prototype.fill.call(to, from);
  else to.set(from);
}

export function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** An instance of an embedded module, with a bump allocator over its memory. */
export class WasmScratch<Exports> {
  readonly exports: Exports;
  private readonly memory: WebAssembly.Memory;
  private readonly base: number;
  private top: number;
  /** The whole memory. `reserve` may replace it, so take views after the last `reserve`. */
  buffer: ArrayBuffer;

  /** `module` is its bytes, or those in base64. */
  constructor(module: string | Uint8Array<ArrayBuffer>) {
    const binary = typeof module === 'string' ? decode(module) : module;
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary));
    this.exports = exports as Exports;
    this.memory = exports.memory as WebAssembly.Memory;
    this.buffer = this.memory.buffer;
    // The module's static data lies below.
    this.base = this.buffer.byteLength;
    this.top = this.base;
  }

  /** Forgets everything reserved, or everything from `address` on. */
  reset(address: number = this.base): void {
    this.top = address;
  }

  /** The address of `bytes` bytes that are not cleared, and stay reserved until `reset`. */
  reserve(bytes: number): number {
    const address = this.top;
    this.top += Math.ceil(bytes / ALIGN_BYTES) * ALIGN_BYTES;
    if (this.top > this.buffer.byteLength) this.grow();
    return address;
  }

  private grow(): void {
    try {
      this.memory.grow(Math.ceil((this.top - this.buffer.byteLength) / PAGE_BYTES));
    } catch (cause) {
      const remedy = 'free some memory, use fewer workers, or set NDSHARE_BACKEND=js';
      throw new RangeError(`ndshare: no memory for ${this.top} bytes of wasm scratch; ${remedy}`, { cause });
    }
    this.buffer = this.memory.buffer;
  }

  /** Copies `data` in, to `address` or to newly reserved bytes, and returns where it is. */
  put(data: ArrayBufferView, address: number = this.reserve(data.byteLength)): number {
    copyBytes(new Uint8Array(this.buffer, address, data.byteLength), bytesOf(data));
    return address;
  }

  /** Fills `data` with the bytes at `address`. */
  take(address: number, data: ArrayBufferView): void {
    copyBytes(bytesOf(data), new Uint8Array(this.buffer, address, data.byteLength));
  }
}
