// Conversions between dtypes, with the results of the loops from codegen/cast.gen.ts.
#include "stream.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace ndshare {
namespace {

template <class To, class From> To convert(From x) { return To(x); }
template <class From> uint8_t isNonZero(From x) { return x != 0; }

template <size_t kBytes>
void copyRun(Index n, char* const* operands) {
  std::memmove(operands[0], operands[1], n * kBytes);
}

// As a typed array stores a float: cut towards zero and wrapped, and 0 if it is not finite.
uint64_t wrap(double x) {
  if (!std::isfinite(x)) return 0;
  const uint64_t size = uint64_t(std::fmod(std::fabs(x), 0x1p64));
  return x < 0 ? -size : size;
}

// The processor converts only what fits a signed integer, so each piece is checked first.
template <class To, class From>
void truncateRun(Index n, char* const* operands) {
  using Signed = std::conditional_t<sizeof(To) == 8, int64_t, int32_t>;
  constexpr From kLimit = sizeof(To) == 8 ? 0x1p63 : 0x1p31;
  constexpr Index kPiece = 1024;
  for (Index start = 0; start < n; start += kPiece) {
    To* __restrict const y = reinterpret_cast<To*>(operands[0]) + start;
    const From* __restrict const x = reinterpret_cast<const From*>(operands[1]) + start;
    const Index length = std::min(kPiece, n - start);
    Index fitting = 0;
    for (Index i = 0; i < length; i++) fitting += std::fabs(x[i]) < kLimit;
    if (fitting == length) for (Index i = 0; i < length; i++) y[i] = To(Signed(x[i]));
    else for (Index i = 0; i < length; i++) y[i] = std::fabs(x[i]) < kLimit ? To(Signed(x[i])) : To(wrap(x[i]));
  }
}

template <class To, class From>
napi_value castAs(Call& call) {
  using Y = Wrapping<To>;
  if constexpr (kIsBool<To> && !kIsBool<From>) return streamEach<isNonZero<Wrapping<From>>>(call);
  else if constexpr (std::is_same_v<Y, Wrapping<From>>) return stream(call, copyRun<sizeof(Y)>, {sizeof(Y), sizeof(Y)});
  else if constexpr (kIsFloat<From> && !kIsFloat<To>) return stream(call, truncateRun<Y, From>, {sizeof(Y), sizeof(From)});
  else if constexpr (!kIsFloat<To> && sizeof(To) < sizeof(From)) return streamEach<convert<Y, Wrapping<From>>>(call);
  else return streamEach<convert<Y, Stored<From>>>(call);
}

napi_value cast(Call& call) {
  return withDType(call, [&](auto to) {
    return withDType(call, [&](auto from) { return castAs<decltype(to), decltype(from)>(call); });
  });
}

const Export entry("streamCast", cast);

}  // namespace
}  // namespace ndshare
