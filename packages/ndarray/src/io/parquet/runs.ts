// Parquet's hybrid of repeated and bit-packed runs, which holds levels and dictionary indices. Lists have
// two levels for each element, so this fills a run at once, and checks each against both ends.

/** Fills `out` with numbers of `width` bits. Throws if `bytes` holds too few. */
export function readRuns(bytes: Uint8Array, width: number, out: Uint8Array | Int32Array): void {
  if (width > 31) throw new Error(`its indices have ${width} bits`);
  const padded = new Uint8Array(bytes.length + 5);
  padded.set(bytes);
  const view = new DataView(padded.buffer);
  let at = 0;
  for (let filled = 0; filled < out.length; ) {
    let header = 0;
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
      if (at >= bytes.length || shift > 28) throw new Error('a page has too few levels or indices');
      byte = bytes[at++];
      header |= (byte & 0x7f) << shift;
    }
    const isPacked = header & 1;
    const count = Math.min((header >>> 1) * (isPacked ? 8 : 1), out.length - filled);
    const length = Math.ceil(((isPacked ? count : 1) * width) / 8);
    if (at + length > bytes.length) throw new Error('a run passes the end of its page');
    if (isPacked) unpack(view, at, width, out, filled, filled + count);
    else out.fill(view.getInt32(at, true) & ~(-1 << width), filled, filled + count);
    at += length;
    filled += count;
  }
}

/** Numbers lie side by side from the lowest bit up. Each is cut from the five bytes that it starts in. */
function unpack(
  view: DataView,
  at: number,
  width: number,
  out: Uint8Array | Int32Array,
  from: number,
  to: number,
): void {
  const mask = ~(-1 << width);
  for (let i = from, bit = 0; i < to; i++) {
    out[i] = ((view.getInt32(at, true) >>> bit) | ((view.getUint8(at + 4) << 24) << (8 - bit))) & mask;
    at += (bit + width) >> 3;
    bit = (bit + width) & 7;
  }
}
