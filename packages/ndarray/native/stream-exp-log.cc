// exp and log, by the same float64 steps as in src/kernels/js/scalar-math.ts.
#include "stream.h"

#include "constants/stream.h"
#include "simd.h"

namespace ndshare {
namespace {
using namespace simd;

alignas(64) constexpr double kSteps[16] = {
    0x1.0000000000000p+0, 0x1.0b5586cf9890fp+0, 0x1.172b83c7d517bp+0, 0x1.2387a6e756238p+0,
    0x1.306fe0a31b715p+0, 0x1.3dea64c123422p+0, 0x1.4bfdad5362a27p+0, 0x1.5ab07dd485429p+0,
    0x1.6a09e667f3bcdp+0, 0x1.7a11473eb0187p+0, 0x1.8ace5422aa0dbp+0, 0x1.9c49182a3f090p+0,
    0x1.ae89f995ad3adp+0, 0x1.c199bdd85529cp+0, 0x1.d5818dcfba487p+0, 0x1.ea4afa2a490dap+0,
};
alignas(64) constexpr double kStepErrors[16] = {
    0, 0x1.79aa65d837b6dp-54, -0x1.01b15eaa59348p-55, 0x1.68efde3a8a894p-54,
    0x1.34d754db0abb6p-55, 0x1.59f48a72a4c6dp-55, 0x1.690cebb7aafb0p-56, 0x1.063e1e21c5409p-54,
    -0x1.3b3efbf5e2228p-54, -0x1.b32dcb94da51dp-56, 0x1.db72fc1f0eab4p-55, 0x1.1affc2b91ce27p-56,
    0x1.c1a7792cb3387p-55, 0x1.36eae30af0cb3p-56, 0x1.4a385a63d07a7p-56, -0x1.ff7128fd391f0p-55,
};

inline F64 exp(F64 x) {
  x = x < EXP_LOW ? F64{} + EXP_LOW : x;
  x = x > EXP_HIGH ? F64{} + EXP_HIGH : x;
  // The sum's low bits hold k, as a two's complement integer.
  const F64 shifted = x * STEPS_PER_UNIT + ROUNDER;
  const U64 k = U64(shifted);
  const F64 nearest = shifted - ROUNDER;
  const F64 r = x - nearest * (LN2_HIGH / 16) - nearest * (LN2_LOW / 16);
  const F64 r2 = r * r;
  const F64 tail = 1. / 2 + r * (1. / 6) + r2 * (1. / 24 + r * (1. / 120) + r2 * (1. / 720 + r * (1. / 5040)));
  const F64 step = lookUp16(kSteps, k);
  const F64 value = step + step * (r + (lookUp16(kStepErrors, k) + r2 * tail));
  // Scaling in two halves reaches infinity and the subnormals.
  return value * F64(((k >> 5) + 1023) << 52) * F64(((k >> 4) - (k >> 5) + 1023) << 52);
}

inline F64 log(F64 x) {
  constexpr uint64_t kRootHalf = uint64_t{ROOT_HALF} << 32;
  const F64 zero = {};
  const auto isTiny = x < 0x1p-1022;
  const U64 bits = U64(isTiny ? x * 0x1p54 : x) + (uint64_t{0x3ff} << 52) - kRootHalf;
  const F64 f = F64((bits << 12 >> 12) + kRootHalf) - 1;
  // Placing the biased exponent below 2^52 converts it with no integer instruction.
  const F64 e = F64(bits >> 52 | uint64_t{0x433} << 52) - (0x1p52 + 1023) - (isTiny ? zero + 54 : zero);
  const F64 s = f / (2 + f), z = s * s, z2 = z * z, halfSquare = 0.5 * f * f;
  const F64 odd = 2. / 3 + z2 * (2. / 7 + z2 * (2. / 11 + z2 * (2. / 15 + z2 * (2. / 19))));
  const F64 even = 2. / 5 + z2 * (2. / 9 + z2 * (2. / 13 + z2 * (2. / 17 + z2 * (2. / 21))));
  const F64 small = s * (halfSquare + (z * odd + z2 * even)) + e * LN2_LOW;
  const F64 value = e * LN2_HIGH + (f - (halfSquare - small));
  const F64 infinity = zero + __builtin_inf();
  return x > 0 ? (x < infinity ? value : x) : x == 0 ? -infinity : zero + __builtin_nan("");
}

using Function = F64 (*)(F64);

template <Function kFunction, class V>
inline void applyToVector(char* y, const char* x, size_t bytes) {
  V lanes = {};
  std::memcpy(&lanes, x, bytes);
  lanes = __builtin_convertvector(kFunction(__builtin_convertvector(lanes, F64)), V);
  std::memcpy(y, &lanes, bytes);
}

template <Function kFunction, class V>
void run(Index n, char* const* operands) {
  constexpr size_t kStep = sizeof(V);
  char* y = operands[0];
  const char* x = operands[1];
  for (; n >= kDoubles; n -= kDoubles, x += kStep, y += kStep) applyToVector<kFunction, V>(y, x, kStep);
  if (n > 0) applyToVector<kFunction, V>(y, x, n * kStep / kDoubles);
}

template <Function kFunction>
napi_value streamFloats(Call& call) {
  return withDType(call, [&](auto value) {
    if (sizeof value == 4) return stream(call, run<kFunction, HalfF32>, {4, 4});
    return stream(call, run<kFunction, F64>, {8, 8});
  });
}

const Export expEntry("stream_exp", streamFloats<exp>);
const Export logEntry("stream_log", streamFloats<log>);

}  // namespace
}  // namespace ndshare
