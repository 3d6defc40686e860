// Rows as integer codes with a bound on what was lost. docs/exactness.md derives the constants.
#include "distance.h"

namespace ndshare::distance {
namespace {
using namespace simd;

using I16 = Vector<int16_t, kFloats * 2>;
using I8 = Vector<int8_t, kFloats>;

struct Frame {
  const double* centre;
  double unit;
  bool normalise;
};

template <class T, class Use>
SIMD_INLINE void forEachVector(const T* row, const double* centre, Index cols, Use use) {
  Index c = 0;
  for (; c + kDoubles <= cols; c += kDoubles) use(c, loadDoubles(row + c), loadDoubles(centre + c));
  if (c < cols) use(c, loadDoubles(row + c, int(cols - c)), loadDoubles(centre + c, int(cols - c)));
}

// Writes the row in the frame's coordinates, and returns the error that it already carries.
template <class T>
float place(const T* row, Index cols, const Frame& frame, float* placed) {
  double factor = 1;
  float error = UNDERFLOW_MARGIN;
  if (frame.normalise) {
    F64 squares = {}, magnitudes = {};
    forEachVector(row, frame.centre, cols, [&](Index, F64 v, F64) { squares += v * v, magnitudes += abs(v); });
    const double sum = total(squares);
    error += float(COSINE_MARGIN * frame.unit);
    if (total(magnitudes) == 0) error += float(ZERO_ROW_MARGIN * frame.unit);
    else if (sum > MIN_NORMALISED && sum < MAX_NORMALISED) factor = 1 / __builtin_sqrt(sum);
    else return float(kInfinity);
  }
  forEachVector(row, frame.centre, cols, [&](Index c, F64 v, F64 centre) {
    store(placed + c, __builtin_convertvector((v * factor - centre) * frame.unit, HalfF32));
  });
  return error;
}

void writeHeader(int32_t* record, float scale, float norm, float residual, int32_t codeSum) {
  store(record + HEADER_SCALE, scale), store(record + HEADER_NORM, norm), store(record + HEADER_RESIDUAL, residual);
  record[HEADER_CODE_SUM] = codeSum;
}

// Returns false for a row that is too large, or not finite.
template <int Bits>
bool encode(const float* placed, Index cols, float error, int32_t* record) {
  const Index width = roundUp(cols, kFloats);
  F32 squares = {}, peaks = {};
  for (Index c = 0; c < width; c += kFloats) {
    const F32 v = load<F32>(placed + c);
    squares += v * v, peaks = max(peaks, abs(v));
  }
  const float norm = __builtin_sqrtf(total(squares));
  if (!(norm + error < float(MAX_ROW_LENGTH))) {
    memset(record + HEADER_WORDS, 0, width * Bits / 8);
    writeHeader(record, 0, float(MAX_ROW_LENGTH * MAX_ROW_LENGTH), float(kInfinity), 0);
    return false;
  }
  const float scale = max(max(largest(peaks) / (Bits == 8 ? 127.0f : 32767.0f), norm / MAX_CODE_LENGTH), float(1 / MAX_ROW_LENGTH));
  const float inverse = 1 / scale;
  F32 lost = {};
  I32 codeSquares = {}, codeSums = {};
  for (Index c = 0; c < width; c += kFloats) {
    const F32 v = load<F32>(placed + c);
    const F32 rounded = v * inverse + 0x1.8p23f - 0x1.8p23f, miss = v - rounded * scale;
    const I32 codes = __builtin_convertvector(rounded, I32);
    lost += miss * miss, codeSquares += codes * codes, codeSums += codes;
    char* to = reinterpret_cast<char*>(record + HEADER_WORDS) + c * Bits / 8;
    if constexpr (Bits == 8) store(to, __builtin_convertvector(codes, I8));
    else store(to, __builtin_convertvector(codes, I16));
  }
  const double shrunk = double(scale) * scale * total(codeSquares) * (1 - ROUNDING_MARGIN);
  const float residual = float(SUM_MARGIN) * __builtin_sqrtf(total(lost)) + float(ROUNDING_MARGIN) * norm + error;
  writeHeader(record, scale, float(shrunk), residual, Bits == 8 ? total(codeSums) : 0);
  return true;
}

void interleave(const int32_t* record, Index words, Index row, int32_t* out) {
  int32_t* lane = out + row / PANEL * PANEL * words + row % PANEL;
  for (Index w = 0; w < words; w++) lane[w * PANEL] = record[w];
}

napi_value quantiseRows(Call& call) {
  const FloatRows rows(call);
  const Frame frame{call.span<double>(rows.cols).data, call.number(), call.integer(0, 1) == 1};
  const Index bits = call.integer(8, 16), cols = rows.cols;
  const bool asPanels = call.integer(0, 1);
  if (!call.require(bits % 8 == 0 && cols <= MAX_TILED_COLUMNS, "rows are too wide, or bits is not 8 or 16")) return nullptr;
  const Index words = HEADER_WORDS + (cols * bits + 31) / 32, width = roundUp(cols, kFloats);
  const Index records = asPanels ? roundUp(rows.count, PANEL) : rows.count;
  int32_t* out = call.span<int32_t>(records * words).data;
  float* placed = scratch<float>(call, 2 * width + HEADER_WORDS);
  if (!call.ok()) return nullptr;
  int32_t* record = reinterpret_cast<int32_t*>(placed + width);
  memset(placed, 0, (2 * width + HEADER_WORDS) * 4);
  Index refused = 0;
  for (Index i = 0; i < records; i++) {
    if (i < rows.count) {
      float error = 0;
      rows.withType([&](auto x) { error = place(rows.row<decltype(x)>(i), cols, frame, placed); });
      refused += !(bits == 8 ? encode<8> : encode<16>)(placed, cols, error, record);
    } else {
      writeHeader(record, 0, float(kInfinity), 0, 0);
    }
    if (asPanels) interleave(record, words, i, out);
    else memcpy(out + i * words, record, words * 4);
  }
  return call.result(double(refused));
}

napi_value wordsToCacheLine(Call& call) {
  const uintptr_t address = uintptr_t(call.span<int32_t>().data);
  return call.ok() ? call.result(double(-address % 64 / 4)) : nullptr;
}

const Export quantiseExport("quantiseRows", quantiseRows);
const Export alignmentExport("wordsToCacheLine", wordsToCacheLine);

}  // namespace
}  // namespace ndshare::distance
