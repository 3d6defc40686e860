// The part of the SIMD layer that multiplies codes. A 32-bit word holds four codes of 8 bits, or two of 16.
// Only the files that include this one are compiled again for an instruction set that merely adds dot products.
#pragma once
#include "lists.h"

namespace ndshare::simd {

// kNarrowestBits is the narrowest width that is multiplied quickly. An 8-bit code is at most kLargestByte, and x86
// wants kByteBias added to those of one side. kByteCost is an 8-bit code's time over a 16-bit code's.
#if defined(__AVX512VNNI__) || defined(__AVXVNNI__)
constexpr int kNarrowestBits = 8, kLargestByte = 127, kByteBias = 128;
constexpr double kByteCost = 0.5;
#elif defined(__AVX2__)
#define SIMD_SHORT_SUMS
// Products of bytes are added up in 16 bits over a run of words, and only then widened. `runScale` makes them fit.
constexpr int kRunWords = 16;
// A row's words are cut into the fewest runs, of nearly equal length.
SIMD_INLINE int64_t runWords(uint32_t words) {
  const uint32_t runs = (words + kRunWords - 1) / kRunWords;
  return (words + runs - 1) / runs;
}
constexpr int kNarrowestBits = 8, kLargestByte = 63, kByteBias = kLargestByte;
constexpr double kByteCost = 0.6;
#elif defined(__ARM_FEATURE_DOTPROD)
constexpr int kNarrowestBits = 8, kLargestByte = 127, kByteBias = 0;
constexpr double kByteCost = 0.25;
#else
constexpr int kNarrowestBits = 16, kLargestByte = 127, kByteBias = 0;
constexpr double kByteCost = 1;
#endif

template <int Bits>
constexpr int kLargestCode = Bits == 8 ? kLargestByte : INT16_MAX;

// Adds the bias to each code of a word, or of a vector of words. No carry leaves a byte.
template <int Bits, class W>
SIMD_INLINE W withBias(W codes) {
  constexpr int32_t kOnes = 0x01010101, kSigns = int32_t(0x80808080);
  if constexpr (Bits == 16 || kByteBias == 0) return codes;
  else if constexpr (kByteBias == 128) return codes ^ kSigns;
  else return ((codes & ~kSigns) + kByteBias * kOnes) ^ (codes & kSigns);
}

// The least scale at which 16-bit sums hold the products of these columns' 8-bit codes; 0 if there are no such sums.
// Each lane is a row, and `biased` is its side of the product. docs/exactness.md derives it.
SIMD_INLINE F32 runScale([[maybe_unused]] const F32* columns, [[maybe_unused]] int64_t words, [[maybe_unused]] bool biased) {
  F32 most = {};
#if defined(SIMD_SHORT_SUMS)
  // The longest that a biased row's part of one sum may be, and more than rounding adds to a length and to a total.
  constexpr float kLength = 136, kLengthSlack = 3, kTotalSlack = kRunWords + 1;
  static_assert(2 * kRunWords < 4 * kLengthSlack * kLengthSlack, "each code is rounded by up to a half");
  for (int64_t w = 0, run = runWords(uint32_t(words)); w < words;) {
    F32 squares[4] = {}, totals[4] = {};
    for (const int64_t stop = min(w + run, words); w < stop; w++) {
      SIMD_UNROLL for (int i = 0; i < 4; i++) {
        const F32 v = columns[4 * w + i];
        squares[i] = multiplyAdd(v, v, squares[i]), totals[i] += v;
      }
    }
    SIMD_UNROLL for (int i = 0; i < 4; i += 2) {
      const F32 length = sqrt(squares[i] + squares[i + 1]);
      most = max(most, biased ? length : kLength * length + float(kByteBias) * abs(totals[i] + totals[i + 1]));
    }
  }
  most /= biased ? kLength - kLengthSlack : INT16_MAX - kLength * kLengthSlack - kByteBias * kTotalSlack;
#endif
  return most;
}

#if defined(SIMD_SHORT_SUMS)
SIMD_INLINE I16 pairSums(I32 biased, I32 plain) {
#if defined(__AVX512F__)
  return I16(_mm512_maddubs_epi16(__m512i(biased), __m512i(plain)));
#else
  return I16(_mm256_maddubs_epi16(__m256i(biased), __m256i(plain)));
#endif
}
#endif

// Adds to each lane the dot product of the signed codes in its word of `biased` and of `plain`.
template <int Bits>
SIMD_INLINE I32 addDots(I32 sums, I32 biased, I32 plain) {
#if defined(SIMD_SHORT_SUMS)
  if constexpr (Bits == 8) return addDots<16>(sums, I32(pairSums(biased, plain)), I32(I16{} + 1));
#endif
#if defined(__AVX512VNNI__)
  // With the intrinsics, GCC 12 copies every accumulator on every step.
  if constexpr (Bits == 8) asm("vpdpbusd %2, %1, %0" : "+v"(sums) : "v"(biased), "v"(plain));
  else asm("vpdpwssd %2, %1, %0" : "+v"(sums) : "v"(biased), "v"(plain));
  return sums;
#elif defined(__AVXVNNI__)
  if constexpr (Bits == 8) asm("%{vex%} vpdpbusd %2, %1, %0" : "+x"(sums) : "x"(biased), "x"(plain));
  else asm("%{vex%} vpdpwssd %2, %1, %0" : "+x"(sums) : "x"(biased), "x"(plain));
  return sums;
#elif defined(__AVX512F__)
  return sums + I32(_mm512_madd_epi16(__m512i(biased), __m512i(plain)));
#elif defined(__AVX2__)
  return sums + I32(_mm256_madd_epi16(__m256i(biased), __m256i(plain)));
#elif defined(__SSE2__)
  return sums + I32(_mm_madd_epi16(__m128i(biased), __m128i(plain)));
#elif defined(__aarch64__)
#if defined(__ARM_FEATURE_DOTPROD)
  if constexpr (Bits == 8) return I32(vdotq_s32(int32x4_t(sums), int8x16_t(biased), int8x16_t(plain)));
#endif
  const int16x8_t a = int16x8_t(biased), b = int16x8_t(plain);
  return sums + I32(vpaddq_s32(vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b)));
#else
  return sums + (biased << 16 >> 16) * (plain << 16 >> 16) + (biased >> 16) * (plain >> 16);
#endif
}

// Which side of a tile has its codes `withBias`.
enum Biased { kWords, kVectors };

#if defined(__aarch64__)
// NEON multiplies by one lane of a vector. So the rows' words lie side by side, and none is broadcast.
constexpr bool kWordsAdjoin = true;

template <int Lane>
struct Word { I32 among; };

template <int Bits, int Lane>
SIMD_INLINE I32 addDots(I32 sums, Word<Lane> word, I32 codes) {
  if constexpr (Bits == 8) {
    asm("sdot %0.4s, %1.16b, %2.4b[%c3]" : "+w"(sums) : "w"(codes), "w"(word.among), "i"(Lane));
  } else {
    // Each lane's first code, and then each one's second. All rows of a tile share this shuffle.
    const I16 halves = shuffle<0, 2, 4, 6, 1, 3, 5, 7>(I16(codes), I16(codes));
    asm("smlal %0.4s, %1.4h, %2.h[%c3]" : "+w"(sums) : "w"(halves), "x"(word.among), "i"(2 * Lane));
    asm("smlal2 %0.4s, %1.8h, %2.h[%c3]" : "+w"(sums) : "w"(halves), "x"(word.among), "i"(2 * Lane + 1));
  }
  return sums;
}

template <int Rows, int Vectors, class Use, int... R>
SIMD_INLINE void meetLanes(const int32_t* words, const I32 (&vectors)[Vectors], Use use, std::integer_sequence<int, R...>) {
  I32 among[(Rows + 3) / 4];
  SIMD_UNROLL for (int r = 0; r < Rows; r += 4) {
    const int32_t* const at = words + r;
    if (Rows - r >= 4) among[r / 4] = load<I32>(at);
    else if (Rows - r == 2) among[r / 4] = I32(U64{load<uint64_t>(at)});
    else among[r / 4] = Rows - r == 1 ? I32{at[0]} : I32{at[0], at[1], at[2]};
  }
  const auto meet = [&](int r, auto word) SIMD_LAMBDA {
    SIMD_UNROLL for (int v = 0; v < Vectors; v++) use(r, v, word, vectors[v]);
  };
  (meet(R, Word<R % 4>{among[R / 4]}), ...);
}
#else
constexpr bool kWordsAdjoin = false;
#endif

// Calls `use(r, v, biased, plain)` with word `w` of each row and of each vector.
template <Biased Side, int Rows, int Vectors, class RowAt, class VectorAt, class Use>
SIMD_INLINE void meetWords(int64_t w, RowAt rowAt, VectorAt vectorAt, Use use) {
  I32 vectors[Vectors];
  SIMD_UNROLL for (int v = 0; v < Vectors; v++) vectors[v] = load<I32>(vectorAt(v, w));
#if defined(__aarch64__)
  meetLanes<Rows>(rowAt(0, w), vectors, use, std::make_integer_sequence<int, Rows>());
#else
  SIMD_UNROLL for (int r = 0; r < Rows; r++) {
    const I32 word = splat<I32>(*rowAt(r, w));
    SIMD_UNROLL for (int v = 0; v < Vectors; v++) Side == kWords ? use(r, v, word, vectors[v]) : use(r, v, vectors[v], word);
  }
#endif
}

// Adds to `sums[r][v]` the dot products of row r with each lane of vector v, over the words from `w` to `end`.
// There is at least one. `rowAt(r, w)` and `vectorAt(v, w)` are their addresses; see also kWordsAdjoin.
template <int Bits, Biased Side, int Rows, int Vectors, class RowAt, class VectorAt>
SIMD_INLINE void addDotTile(I32 (&sums)[Rows][Vectors], int64_t w, int64_t end, RowAt rowAt, VectorAt vectorAt) {
#if defined(SIMD_SHORT_SUMS)
  if constexpr (Bits == 8) {
    // The short sums fill the registers, so the wide ones wait in memory until the last run.
    I32 waiting[Rows][Vectors];
    SIMD_UNROLL for (int i = 0; i < Rows * Vectors; i++) waiting[i / Vectors][i % Vectors] = sums[i / Vectors][i % Vectors];
    for (const int64_t run = runWords(uint32_t(end - w));;) {
      I16 runs[Rows][Vectors];
      const int64_t stop = min(w + run, end);
      meetWords<Side, Rows, Vectors>(w, rowAt, vectorAt, [&](int r, int v, I32 a, I32 b) SIMD_LAMBDA { runs[r][v] = pairSums(a, b); });
      while (++w < stop) {
        meetWords<Side, Rows, Vectors>(w, rowAt, vectorAt, [&](int r, int v, I32 a, I32 b) SIMD_LAMBDA {
          // In one piece, or the compiler gathers the products first and runs out of registers.
          I16 pairs;
          asm("vpmaddubsw %3, %2, %1\n\tvpaddw %1, %0, %0" : "+v"(runs[r][v]), "=&v"(pairs) : "v"(a), "v"(b));
        });
      }
      I32 (*const wide)[Vectors] = unhoisted(waiting, w);
      const auto widen = [&](I32 (*to)[Vectors]) SIMD_LAMBDA {
        SIMD_UNROLL for (int r = 0; r < Rows; r++) {
          SIMD_UNROLL for (int v = 0; v < Vectors; v++) to[r][v] = addDots<16>(wide[r][v], I32(runs[r][v]), I32(I16{} + 1));
        }
      };
      if (w == end) return widen(sums);
      widen(wide);
    }
  }
#endif
  do {
    meetWords<Side, Rows, Vectors>(w, rowAt, vectorAt, [&](int r, int v, auto a, auto b) SIMD_LAMBDA { sums[r][v] = addDots<Bits>(sums[r][v], a, b); });
  } while (++w < end);
}

// Rows of signed codes that will meet many vectors, and so are worth copying into the form that is fastest here.
template <int Bits, int Rows>
class DotRows {
 public:
  // The codes of a row are its words from `first` to `end`. `room` holds `end` words for each row.
  SIMD_INLINE DotRows(const int32_t* const* rows, int64_t first, int64_t end, int32_t* room) : first_(first), end_(end), room_(room) {
    for (int r = 0; r < Rows; r++) {
      const int32_t* __restrict const from = rows_[r] = rows[r];
      if constexpr (kInPairs) {
        int64_t w = first;
        for (; w + 2 <= end; w += 2) memcpy(room + w * Rows + 2 * r, from + w, 8);
        if (w < end) room[w * Rows + r] = from[w];
      } else if constexpr (kInterleaved) {
        for (int64_t w = first; w < end; w++) room[w * Rows + r] = from[w];
      } else if constexpr (Bits == 8 && kByteBias != 0) {
        int32_t* __restrict const copy = room + r * end;
        for (int64_t w = first; w < end; w++) copy[w] = withBias<Bits>(from[w]);
        rows_[r] = copy;
      }
    }
  }

  // As `addDotTile`.
  template <int Vectors, class VectorAt>
  SIMD_INLINE void addTo(I32 (&sums)[Rows][Vectors], VectorAt vectorAt) const {
    int64_t w = first_;
    if constexpr (kInPairs) {
      if ((w = addPairs(sums, vectorAt)) == end_) return;
    }
    const auto rowAt = [&](int r, int64_t at) SIMD_LAMBDA { return kInterleaved ? room_ + at * Rows + r : rows_[r] + at; };
    addDotTile<Bits, kWords>(sums, w, end_, rowAt, vectorAt);
  }

 private:
  static constexpr bool kInterleaved = kWordsAdjoin && Rows > 1;

#if defined(__ARM_FEATURE_MATMUL_INT8)
  static constexpr bool kInPairs = Bits == 8 && Rows % 2 == 0;

  // `smmla` multiplies two words of two rows by those of two lanes. Returns the first word that is left.
  template <int Vectors, class VectorAt>
  SIMD_INLINE int64_t addPairs(I32 (&sums)[Rows][Vectors], VectorAt vectorAt) const {
    // Exchanges the upper lanes of each even row with the lower lanes of the next, which is its own inverse.
    const auto exchange = [&]() SIMD_LAMBDA {
      SIMD_UNROLL for (int r = 0; r < Rows; r += 2) {
        SIMD_UNROLL for (int v = 0; v < Vectors; v++) {
          const I32 even = sums[r][v], odd = sums[r + 1][v];
          sums[r][v] = shuffle<0, 1, 4, 5>(even, odd), sums[r + 1][v] = shuffle<2, 3, 6, 7>(even, odd);
        }
      }
    };
    exchange();
    int64_t w = first_;
    for (; w + 2 <= end_; w += 2) {
      I32 pairs[Rows / 2];
      SIMD_UNROLL for (int r = 0; r < Rows; r += 2) pairs[r / 2] = load<I32>(room_ + w * Rows + 2 * r);
      SIMD_UNROLL for (int v = 0; v < Vectors; v++) {
        const I32 now = load<I32>(vectorAt(v, w)), next = load<I32>(vectorAt(v, w + 1));
        const I32 lanes[] = {shuffle<0, 4, 1, 5>(now, next), shuffle<2, 6, 3, 7>(now, next)};
        SIMD_UNROLL for (int r = 0; r < Rows; r++) asm volatile("smmla %0.4s, %1.16b, %2.16b" : "+w"(sums[r][v]) : "w"(pairs[r / 2]), "w"(lanes[r % 2]));
        // Loads that moved ahead would need more registers than there are.
        asm volatile("" ::: "memory");
      }
    }
    exchange();
    return w;
  }
#else
  static constexpr bool kInPairs = false;
  template <class Sums, class VectorAt>
  int64_t addPairs(Sums&, VectorAt) const;
#endif

  const int32_t* rows_[Rows];
  const int64_t first_, end_;
  const int32_t* room_;
};

}  // namespace ndshare::simd
