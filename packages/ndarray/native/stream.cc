#include "stream.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace ndshare {
namespace {

constexpr int kMaxOperands = 6;
// Elements in a buffered run: four buffers of doubles fit the first-level cache.
constexpr Index kRunLength = 1024;
// Rows up to this long are joined into one run, so that they still fill vectors.
constexpr Index kShortRow = 48;
// The part for a transposed operand.
constexpr Index kCrossRows = 128;
constexpr Index kCrossCols = 256;
// Keeps a buffer's rows from all falling into the same cache sets.
constexpr Index kPadBytes = 64;

// Whether neighbours down a column lie closer than neighbours along a row.
bool crosses(const Strided& s) { return s.rowStride != 0 && std::abs(s.rowStride) < std::abs(s.colStride); }

template <class T>
void copyAs(const Strided& to, const Strided& from, Index rows, Index cols) {
  T* const y = reinterpret_cast<T*>(to.data);
  const T* const x = reinterpret_cast<const T*>(from.data);
  const Index yRow = to.rowStride, yCol = to.colStride, xRow = from.rowStride, xCol = from.colStride;
  Index done = 0;
  if (yCol == 1 && crosses(from)) {
    // Eight columns at a time, so that every line that is read is used up before it is evicted.
    constexpr Index kLine = 64 / sizeof(T);
    for (; done + 8 <= cols; done += 8) {
      for (Index r = 0; r < rows; r++) {
        const T* const source = x + r * xRow + done * xCol;
        __builtin_prefetch(x + (r & -kLine) * xRow + (done + 16 + (r & 7)) * xCol);
        for (Index c = 0; c < 8; c++) y[r * yRow + done + c] = source[c * xCol];
      }
    }
  }
  for (Index r = 0; r < rows && done < cols; r++) {
    T* const target = y + r * yRow;
    const T* const source = x + r * xRow;
    if (yCol == 1 && xCol == 1 && cols > 8) std::memcpy(target, source, cols * sizeof(T));
    else if (yCol == 1 && xCol == 0) std::fill_n(target, cols, T(*source));
    else for (Index c = done; c < cols; c++) target[c * yCol] = source[c * xCol];
  }
}

struct Operand {
  Strided whole;
  Index bytes;
  // Where its parts are gathered; no data if the loop can use it in place.
  Strided buffer;
  // The source of what the buffer holds, so that a broadcast operand is gathered once.
  const char* held;
  Index heldRows, heldCols;
};

void runPart(Run run, Operand* operands, int count, Index r, Index c, Index rows, Index cols, bool joined) {
  Strided parts[kMaxOperands];
  for (int p = 0; p < count; p++) {
    Operand& o = operands[p];
    parts[p] = o.whole;
    parts[p].data += (r * o.whole.rowStride + c * o.whole.colStride) * o.bytes;
    if (p == 0 || !o.buffer.data || (o.held == parts[p].data && rows <= o.heldRows && cols <= o.heldCols)) continue;
    copyStrided(o.buffer, parts[p], o.bytes, rows, cols);
    o.held = parts[p].data, o.heldRows = rows, o.heldCols = cols;
  }
  for (Index row = 0; row < (joined ? 1 : rows); row++) {
    char* starts[kMaxOperands];
    for (int p = 0; p < count; p++) {
      const Strided& part = operands[p].buffer.data ? operands[p].buffer : parts[p];
      starts[p] = part.data + row * part.rowStride * operands[p].bytes;
    }
    run(joined ? rows * cols : cols, starts);
  }
  if (operands[0].buffer.data) copyStrided(parts[0], operands[0].buffer, operands[0].bytes, rows, cols);
}

}  // namespace

Strided readStrided(Call& call, Index itemBytes, Index rows, Index cols) {
  const Memory memory = call.memory();
  const Index offset = call.integer();
  const Index rowStride = call.integer(-Call::kMaxIndex);
  const Index colStride = call.integer(-Call::kMaxIndex);
  call.require(memory.itemBytes() == itemBytes, "a typed array has the wrong type");
  call.requireBlock(memory.length, offset, rows, rowStride, cols, colStride);
  return {static_cast<char*>(memory.data) + offset * itemBytes, rowStride, colStride};
}

void copyStrided(const Strided& to, const Strided& from, Index itemBytes, Index rows, Index cols) {
  if (itemBytes == 8) copyAs<uint64_t>(to, from, rows, cols);
  else if (itemBytes == 4) copyAs<uint32_t>(to, from, rows, cols);
  else if (itemBytes == 2) copyAs<uint16_t>(to, from, rows, cols);
  else copyAs<uint8_t>(to, from, rows, cols);
}

napi_value stream(Call& call, Run run, std::initializer_list<Index> itemBytes) {
  const Index rows = call.integer();
  if (rows == 0) return call.result(1);
  const Index cols = call.integer(1);
  Operand operands[kMaxOperands] = {};
  int count = 0;
  bool crossing = false, dense = true;
  for (const Index bytes : itemBytes) {
    Operand& o = operands[count++];
    o.bytes = bytes;
    o.whole = readStrided(call, bytes, rows, cols);
    crossing |= rows > 1 && crosses(o.whole);
    dense &= o.whole.colStride == 1;
  }
  if (!call.ok()) return nullptr;

  const bool joined = cols <= kShortRow;
  const Index width = std::min(cols, crossing ? kCrossCols : dense ? cols : kRunLength);
  const Index height = std::min(rows, joined ? kRunLength / cols : crossing ? kCrossRows : 1);
  const Index bufferBytes = dense && !joined ? 0 : height * (width * 8 + kPadBytes);
  char* const scratch = call.scratch(count * bufferBytes);
  if (!scratch) return nullptr;
  for (int p = 0; p < count; p++) {
    Operand& o = operands[p];
    if (o.whole.colStride == 1 && (!joined || o.whole.rowStride == cols)) continue;
    o.buffer = {scratch + p * bufferBytes, joined ? cols : width + kPadBytes / o.bytes, 1};
  }
  for (Index r = 0; r < rows; r += height) {
    for (Index c = 0; c < cols; c += width) {
      runPart(run, operands, count, r, c, std::min(height, rows - r), std::min(width, cols - c), joined);
    }
  }
  return nullptr;
}

}  // namespace ndshare
