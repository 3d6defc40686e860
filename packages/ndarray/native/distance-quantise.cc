// Rows as integer codes with a bound on what was lost. docs/exactness.md derives the constants.
// Each lane holds a row, so no sum crosses lanes, and the result is already in a panel's order.
#include "distance.h"
#include "simd/dots.h"

namespace ndshare::distance {
namespace {

struct Frame {
  const double* centre;
  double unit;
  bool normalise;
  // The centre again, if float32 holds it and the unit exactly.
  const float* narrowCentre;
};

// Factors that float32 holds with all their bits come from sums of squares within this of 1.
constexpr double kFloatSquares = 1e72;

// Writes what scales each row to length 1, and returns the errors that the rows then carry.
template <class T>
F32 normalise(const T* const* rows, Index cols, const Frame& frame, bool inFloats, double* factors) {
  for (int half = 0; half < kFloats; half += kDoubles) {
    F64 squares[kDoubles] = {};
    forEachPart<kDoubles>(cols, [&](Index c, int width) SIMD_LAMBDA {
      SIMD_UNROLL for (int r = 0; r < kDoubles; r++) {
        const F64 v = loadPart(rows[half + r] + c, width);
        squares[r] = multiplyAdd(v, v, squares[r]);
      }
    });
    transpose(squares);
    SIMD_UNROLL for (int r = 1; r < kDoubles; r++) squares[0] += squares[r];
    store(factors + half, squares[0]);
  }
  const double least = inFloats ? 1 / kFloatSquares : MIN_NORMALISED, most = inFloats ? kFloatSquares : MAX_NORMALISED;
  F32 errors = splat<F32>(float(COSINE_MARGIN * frame.unit));
  for (int r = 0; r < kFloats; r++) {
    if (factors[r] > least && factors[r] < most) continue;
    const bool isZero = std::all_of(rows[r], rows[r] + cols, [](T value) { return value == 0; });
    errors[r] += float(isZero ? ZERO_ROW_MARGIN * frame.unit : kInfinity);
    factors[r] = 1;
  }
  for (int r = 0; r < kFloats; r++) factors[r] = 1 / __builtin_sqrt(factors[r]);
  return errors;
}

struct Placed {
  // One vector for each column.
  F32* columns;
  F32 squares, peaks, errors;
};

// Moves a vector's worth of rows into the frame. Meanwhile it asks for the `next` ones.
template <bool InFloats, class T>
Placed place(const T* const* rows, const T* const* next, Index cols, const Frame& frame, F32* columns) {
  Placed placed{columns, {}, {}, splat<F32>(float(UNDERFLOW_MARGIN))};
  double factors[kFloats];
  float narrowFactors[kFloats];
  std::fill_n(factors, kFloats, 1.0);
  if (frame.normalise) placed.errors += normalise(rows, cols, frame, InFloats, factors);
  std::copy_n(factors, kFloats, narrowFactors);
  const double unit = frame.unit;
  forEachPart<kFloats>(cols, [&](Index c, int width) SIMD_LAMBDA {
    F32 block[kFloats];
    SIMD_UNROLL for (int r = 0; r < kFloats; r++) {
      __builtin_prefetch(next[r] + c, 0, 2);
      if constexpr (InFloats) {
        block[r] = multiplyAdd(loadFloats(rows[r] + c, width), splat<F32>(narrowFactors[r]), -loadFloats(frame.narrowCentre + c, width)) * float(unit);
      } else {
        if (sizeof(T) * kFloats > 64) __builtin_prefetch(next[r] + c + kDoubles, 0, 2);
        const auto half = [&](Index at, int count) SIMD_LAMBDA {
          return (loadPart(rows[r] + at, count) * factors[r] - loadPart(frame.centre + at, count)) * unit;
        };
        block[r] = narrow(half(c, min(width, kDoubles)), width > kDoubles ? half(c + kDoubles, width - kDoubles) : F64{});
      }
    }
    transpose(block);
    F32 squares[2] = {};
    SIMD_UNROLL for (int i = 0; i < kFloats; i++) {
      if (i >= roundUp(width, 4)) break;
      columns[c + i] = block[i];
      squares[i % 2] = multiplyAdd(block[i], block[i], squares[i % 2]);
      placed.peaks = max(placed.peaks, abs(block[i]));
    }
    placed.squares += squares[0] + squares[1];
  });
  return placed;
}

// `place` for rows that fit one vector. They are transposed first, so that only their own columns cost anything.
// Returns false if a length is too large or too small to take in float32.
template <class T>
bool placeNarrow(const T* const* rows, const T* const* next, int cols, const Frame& frame, Placed& placed) {
  F32 block[kFloats];
  SIMD_UNROLL for (int r = 0; r < kFloats; r++) __builtin_prefetch(next[r]), block[r] = loadFloats(rows[r], cols);
  transpose(block);
  F32* columns = placed.columns;
  SIMD_UNROLL for (int c = 0; c < kFloats; c++) {
    if (c >= roundUp(cols, 4)) break;
    columns[c] = block[c];
  }
  F32 factors = splat<F32>(1.0f), squares = {}, peaks = {}, errors = splat<F32>(float(UNDERFLOW_MARGIN));
  if (frame.normalise) {
    for (int c = 0; c < cols; c++) squares = multiplyAdd(columns[c], columns[c], squares);
    if ((atMost(splat<F32>(1e-30f), squares) & atMost(squares, splat<F32>(1e30f))) != (1u << kFloats) - 1) return false;
    factors = 1 / sqrt(std::exchange(squares, F32{})), errors += float(COSINE_MARGIN * frame.unit);
  }
  for (int c = 0; c < cols; c++) {
    const F32 v = columns[c] = multiplyAdd(columns[c], factors, splat<F32>(-frame.narrowCentre[c])) * float(frame.unit);
    squares = multiplyAdd(v, v, squares), peaks = max(peaks, abs(v));
  }
  placed = {columns, squares, peaks, errors};
  return true;
}

// Writes a vector for each word of the records. Returns the lanes too large, or not finite.
template <int Bits>
unsigned encode(const Placed& placed, Index words, int32_t* out, bool asPanel) {
  const Index step = asPanel ? PANEL : kFloats;
  constexpr int kCodes = 32 / Bits;
  // Adding this rounds to a whole number, which is then in the low bits.
  constexpr float kRounder = 0x1.8p23f;
  const F32 length = sqrt(placed.squares), zero = {};
  const I32 fits = length + placed.errors < float(MAX_ROW_LENGTH);
  F32 least = max(placed.peaks / float(kLargestCode<Bits>), length / float(MAX_CODE_LENGTH));
  if constexpr (Bits == 8) least = max(least, runScale(placed.columns, words - HEADER_WORDS, !asPanel));
  const F32 scale = fits ? max(least, splat<F32>(float(1 / MAX_ROW_LENGTH))) : zero, inverse = fits ? 1 / scale : zero;
  F32 lost[2] = {}, across[2] = {};
  I32 codeSquares = {}, codeSums = {};
  const F32* column = placed.columns;
  for (Index w = HEADER_WORDS; w < words; w++) {
    Vector<uint32_t> word = {};
    SIMD_UNROLL for (int i = 0; i < kCodes; i++) {
      const F32 v = F32(I32(*column++) & fits), shifted = multiplyAdd(v, inverse, splat<F32>(kRounder));
      const F32 miss = multiplyAdd(kRounder - shifted, scale, v);
      const I32 codes = I32(shifted) - I32(splat<F32>(kRounder));
      lost[i % 2] = multiplyAdd(miss, miss, lost[i % 2]);
      across[i % 2] = multiplyAdd(miss, v, across[i % 2]);
      if constexpr (Bits == 8) codeSums += codes;
      word |= Vector<uint32_t>(codes & ((1 << Bits) - 1)) << i * Bits;
    }
    codeSquares = addDots<Bits>(codeSquares, withBias<Bits>(I32(word)), I32(word));
    store(out + w * step, word);
  }
  if constexpr (Bits == 8) codeSquares -= kByteBias * codeSums;
  const F32 norm = __builtin_convertvector(codeSquares, F32) * scale * (scale * float(1 - ROUNDING_MARGIN));
  const F32 residual = float(SUM_MARGIN) * sqrt(lost[0] + lost[1]) + float(ROUNDING_MARGIN) * length + placed.errors;
  store(out + HEADER_SCALE * step, scale);
  store(out + HEADER_NORM * step, fits ? norm : splat<F32>(float(MAX_ROW_LENGTH * MAX_ROW_LENGTH)));
  store(out + HEADER_RESIDUAL * step, fits ? residual : splat<F32>(float(kInfinity)));
  if (asPanel) store(out + HEADER_CODE_SUM * step, codeSums);
  else store(out + HEADER_EXCESS * step, 2 * (across[0] + across[1]) - (lost[0] + lost[1]));
  return atMost(fits ? splat<F32>(1.0f) : zero, zero);
}

void writeRecords(const int32_t* lanes, Index words, int count, int32_t* out) {
  forEachPart<kFloats>(words, [&](Index w, int width) SIMD_LAMBDA {
    I32 block[kFloats];
    SIMD_UNROLL for (int i = 0; i < kFloats; i++) block[i] = load<I32>(lanes + (w + i) * kFloats);
    transpose(block);
    SIMD_UNROLL for (int r = 0; r < kFloats; r++) storeWords(out + r * words + w, block[r], r < count ? width : 0);
  });
}

napi_value quantiseRows(Call& call) {
  const ListedRows rows(call);
  Frame frame{call.span<double>(rows.cols).data, call.number(), call.integer(0, 1) == 1, nullptr};
  const Index bits = call.integer(kNarrowestBits, 16), cols = rows.cols, count = rows.list.length;
  const bool asPanels = call.integer(0, 1);
  if (!call.require(bits % 8 == 0 && cols <= MAX_TILED_COLUMNS, "rows are too wide, or bits is not 8 or 16")) return nullptr;
  const Index words = HEADER_WORDS + (cols * bits + 31) / 32, width = roundUp(cols, kFloats);
  const Index records = asPanels ? roundUp(count, PANEL) : count;
  int32_t* out = call.span<int32_t>(records * words).data;
  Scratch scratch(call, kBytes * (width + words + kFloats) + 4 * width);
  if (!call.ok()) return nullptr;
  F32* columns = scratch.take<F32>(width);
  int32_t* lanes = scratch.take<int32_t>((words + kFloats) * kFloats);
  float* centre = scratch.take<float>(cols);
  int inexact = !(frame.unit > 0x1p-100 && frame.unit < 0x1p100);
  for (Index c = 0; c < cols; c++) inexact |= (centre[c] = float(frame.centre[c])) != frame.centre[c];
  if (!inexact) frame.narrowCentre = centre;

  Index refused = 0;
  for (Index first = 0; first < records; first += kFloats) {
    const int height = int(std::clamp<Index>(count - first, 0, kFloats));
    Placed placed{columns, {}, {}, {}};
    rows.withType([&](auto x) {
      using T = decltype(x);
      const T *group[kFloats], *next[kFloats];
      rows.gather(first, group), rows.gather(first + kFloats, next);
      if constexpr (sizeof(T) < 8) {
        if (frame.narrowCentre && cols <= kFloats && placeNarrow(group, next, int(cols), frame, placed)) return;
        if (frame.narrowCentre) return void(placed = place<true>(group, next, cols, frame, columns));
      }
      placed = place<false>(group, next, cols, frame, columns);
    });
    int32_t* to = asPanels ? out + first / PANEL * PANEL * words + first % PANEL : lanes;
    const unsigned unfit = (bits == 16 ? encode<16> : encode<kNarrowestBits>)(placed, words, to, asPanels);
    refused += __builtin_popcount(unfit & ((1u << height) - 1));
    if (!asPanels) writeRecords(lanes, words, height, out + first * words);
    // A panel is filled up with targets that are infinitely far away.
    for (int r = height; asPanels && r < kFloats; r++) {
      store(to + HEADER_NORM * PANEL + r, float(kInfinity)), store(to + HEADER_RESIDUAL * PANEL + r, 0.0f);
    }
  }
  return call.result(double(refused));
}

napi_value valuesWithin(Call& call) {
  const RowView rows(call);
  const double least = call.number(), most = call.number();
  if (!call.ok()) return nullptr;
  const bool packed = rows.stride == rows.cols;
  int outside = 0;
  rows.withType([&](auto x) {
    for (Index i = 0; i < (packed ? min<Index>(rows.count, 1) : rows.count); i++) {
      const auto* values = rows.row<decltype(x)>(i);
      for (Index c = 0, count = packed ? rows.count * rows.cols : rows.cols; c < count; c++) {
        const double size = __builtin_fabs(double(values[c]));
        outside |= !(size <= most) | ((size < least) & (size != 0));
      }
    }
  });
  return call.result(!outside);
}

napi_value wordsToCacheLine(Call& call) {
  const uintptr_t address = uintptr_t(call.span<int32_t>().data);
  return call.ok() ? call.result(double(-address % 64 / 4)) : nullptr;
}

const Export quantiseExport("quantiseRows", quantiseRows);
const Export withinExport("valuesWithin", valuesWithin);
const Export alignmentExport("wordsToCacheLine", wordsToCacheLine);

}  // namespace
}  // namespace ndshare::distance
