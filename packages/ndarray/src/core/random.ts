// The bit generator. A seed's stream is part of the public contract: never change it.

const TWO_32 = 0x1_0000_0000;
const TWO_53 = 0x20_0000_0000_0000;

/** A bijection on 32 bits in which every input bit reaches every output bit. */
function scramble(word: number): number {
  const a = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
  return b ^ (b >>> 16);
}

/** Blackman and Vigna's xoshiro128** algorithm, which needs only 32-bit integer operations. */
export class RandomBits {
  /** native/sequences.cc advances it too. */
  readonly state = new Int32Array(4);

  /** `seed` is any safe integer; distinct seeds give distinct states. */
  constructor(seed: number) {
    // Each Feistel round is a bijection, and the constants keep the state from being all 0.
    let [a, b] = [seed >>> 0, Math.floor(seed / TWO_32) >>> 0];
    for (let round = 1; round <= 8; round++) {
      [a, b] = [b, a ^ scramble(b + Math.imul(round, 0x9e3779b9))];
      this.state[round % 4] = b;
    }
  }

  /** A whole number in [0, 2³²). */
  uint32(): number {
    const { state } = this;
    const a = state[0];
    const b = state[1];
    const c = state[2] ^ a;
    const d = state[3] ^ b;
    state[0] = a ^ d;
    state[1] = b ^ c;
    state[2] = c ^ (b << 9);
    state[3] = (d << 11) | (d >>> 21);
    const x = Math.imul(b, 5);
    return Math.imul((x << 7) | (x >>> 25), 9) >>> 0;
  }

  /** A multiple of 2⁻⁵³ in [0, 1). */
  float64(): number {
    return ((this.uint32() >>> 5) * 0x400_0000 + (this.uint32() >>> 6)) * (1 / TWO_53);
  }

  /** A whole number in [0, n), each equally likely. `n` is a whole number from 1 to 2⁵³. */
  below(n: number): number {
    const wide = n > TWO_32;
    const bucket = Math.floor((wide ? TWO_53 : TWO_32) / n);
    let value: number;
    do value = Math.floor((wide ? this.float64() * TWO_53 : this.uint32()) / bucket);
    while (value >= n);
    return value;
  }
}
