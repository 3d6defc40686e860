// Evenly spaced and random values, with the bits of src/kernels/js/sequences.ts.
#include "binding.h"

namespace ndshare {
namespace {

// The generator of src/core/random.ts, held in registers and stored back at the end of a call.
class RandomBits {
 public:
  explicit RandomBits(int32_t* state) : state_(state), a_(state[0]), b_(state[1]), c_(state[2]), d_(state[3]) {}
  ~RandomBits() { state_[0] = a_, state_[1] = b_, state_[2] = c_, state_[3] = d_; }

  uint32_t next() {
    const uint32_t word = rotate(b_ * 5, 7) * 9, shifted = b_ << 9;
    c_ ^= a_, d_ ^= b_;
    a_ ^= d_, b_ ^= c_;
    c_ ^= shifted, d_ = rotate(d_, 11);
    return word;
  }

 private:
  static uint32_t rotate(uint32_t x, int by) { return x << by | x >> (32 - by); }

  int32_t* state_;
  uint32_t a_, b_, c_, d_;
};

napi_value steps(Call& call) {
  const Span<double> block = call.span<double>();
  const double start = call.number(), first = call.number(), step = call.number();
  if (!call.require(block.length <= INT32_MAX, "a block is too long")) return nullptr;
  for (int32_t i = 0; i < int32_t(block.length); i++) block.data[i] = first + (start + i) * step;
  return nullptr;
}

// Reads the state, the block and `low`. `prepare` reads the span, and gives what draws one value to add to `low`.
template <class Prepare>
napi_value drawEach(Call& call, Prepare prepare) {
  const Span<int32_t> state = call.span<int32_t>(4);
  const Span<double> block = call.span<double>();
  const double low = call.number();
  const auto draw = prepare();
  if (!call.ok()) return nullptr;
  RandomBits bits(state.data);
  for (Index i = 0; i < block.length; i++) block.data[i] = low + draw(bits);
  return nullptr;
}

napi_value uniform53(Call& call) {
  return drawEach(call, [&] {
    return [span = call.number()](RandomBits& bits) {
      const int64_t high = bits.next() >> 5;
      return span * (double(high << 26 | bits.next() >> 6) * 0x1p-53);
    };
  });
}

napi_value uniform24(Call& call) {
  return drawEach(call, [&] {
    return [span = call.number()](RandomBits& bits) { return span * (int32_t(bits.next() >> 8) * 0x1p-24); };
  });
}

napi_value integers(Call& call) {
  return drawEach(call, [&] {
    constexpr Index kWords = Index{1} << 32;
    const Index span = call.integer(1, kWords);
    return [span, inverse = 1 / double(kWords / span)](RandomBits& bits) {
      for (;;) {
        // A division by the bucket's size. The half keeps the product further from a whole number than
        // rounding can move it.
        const Index value = Index((bits.next() + 0.5) * inverse);
        if (value < span) return double(value);
      }
    };
  });
}

const Export stepsEntry("fillSteps", steps);
const Export uniform53Entry("fillUniform53", uniform53);
const Export uniform24Entry("fillUniform24", uniform24);
const Export integersEntry("fillIntegers", integers);

}  // namespace
}  // namespace ndshare
