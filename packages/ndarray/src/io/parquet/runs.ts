// Parquet's hybrid of repeated and bit-packed runs, which holds levels and dictionary indices. Lists have
// two levels for each element, so this fills a run at once, and checks each against both ends.

/** Fills `out` with numbers of `width` bits. Throws if `bytes` holds too few. */
export function readRuns(bytes: Uint8Array, width: number, out: Uint8Array | Int32Array): void {
  if (width > 31) throw new Error(`its indices have ${width} bits`);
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
    if (isPacked) unpack(bytes, at, width, out, filled, filled + count);
    else {
      let value = 0;
      for (let i = 0; i < length; i++) value |= bytes[at + i] << (8 * i);
      out.fill(value, filled, filled + count);
    }
    at += length;
    filled += count;
  }
}

/** Numbers lie side by side from the lowest bit up. */
function unpack(
  bytes: Uint8Array,
  at: number,
  width: number,
  out: Uint8Array | Int32Array,
  from: number,
  to: number,
): void {
  const mask = ~(-1 << width);
  // The unread bits of the last byte that was taken.
  let rest = 0;
  let restBits = 0;
  for (let i = from; i < to; i++) {
    let value = rest;
    let bits = restBits;
    for (; bits < width; bits += 8) {
      rest = bytes[at++];
      value |= rest << bits;
      restBits = 8;
    }
    out[i] = value & mask;
    rest >>>= restBits - (bits - width);
    restBits = bits - width;
  }
}
