// exp, by the steps and with the table of src/kernels/exp-table.ts.
#include "stream.h"

#include <cstring>

namespace ndshare {
namespace {

constexpr int kLanes = kStreamVectorBytes / 8;
typedef double Doubles __attribute__((vector_size(kStreamVectorBytes)));
typedef float Floats __attribute__((vector_size(kStreamVectorBytes / 2)));
typedef uint64_t Words __attribute__((vector_size(kStreamVectorBytes)));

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

// table[k mod 16] for each lane.
inline Doubles lookUp(const double* table, Words k) {
#if defined(__AVX512F__) && !defined(__clang__)
  const Doubles* const halves = reinterpret_cast<const Doubles*>(table);
  return __builtin_shuffle(halves[0], halves[1], k);
#else
  Doubles values = {};
  for (int lane = 0; lane < kLanes; lane++) values[lane] = table[k[lane] & 15];
  return values;
#endif
}

inline Doubles exp(Doubles x) {
  x = x < -746 ? Doubles{} - 746 : x;
  x = x > 710 ? Doubles{} + 710 : x;
  // The sum's low bits hold k, as a two's complement integer.
  const Doubles shifted = x * 0x1.71547652b82fep+4 + 0x1.8p52;
  const Words k = Words(shifted);
  const Doubles nearest = shifted - 0x1.8p52;
  const Doubles r = x - nearest * 0x1.62e42fefa0000p-5 - nearest * 0x1.cf79abc9e3b3ap-44;
  const Doubles r2 = r * r;
  const Doubles tail = 1. / 2 + r * (1. / 6) + r2 * (1. / 24 + r * (1. / 120) + r2 * (1. / 720 + r * (1. / 5040)));
  const Doubles step = lookUp(kSteps, k);
  const Doubles value = step + step * (r + (lookUp(kStepErrors, k) + r2 * tail));
  // Scaling in two halves reaches infinity and the subnormals.
  return value * Doubles(((k >> 5) + 1023) << 52) * Doubles(((k >> 4) - (k >> 5) + 1023) << 52);
}

template <class Vector>
inline void expVector(char* y, const char* x, size_t bytes) {
  Vector lanes = {};
  std::memcpy(&lanes, x, bytes);
  lanes = __builtin_convertvector(exp(__builtin_convertvector(lanes, Doubles)), Vector);
  std::memcpy(y, &lanes, bytes);
}

template <class Vector>
void expRun(Index n, char* const* operands) {
  char* y = operands[0];
  const char* x = operands[1];
  for (; n >= kLanes; n -= kLanes, x += sizeof(Vector), y += sizeof(Vector)) expVector<Vector>(y, x, sizeof(Vector));
  if (n > 0) expVector<Vector>(y, x, n * sizeof(Vector) / kLanes);
}

napi_value streamExp(Call& call) {
  return withDType(call, [&](auto value) {
    return sizeof value == 4 ? stream(call, expRun<Floats>, {4, 4}) : stream(call, expRun<Doubles>, {8, 8});
  });
}

const Export entry("stream_exp", streamExp);

}  // namespace
}  // namespace ndshare
