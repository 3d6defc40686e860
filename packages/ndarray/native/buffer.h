// The addon's own memory. It comes from the C library alone, so that one Linux addon serves glibc and musl.
#pragma once
#include <cstdint>
#include <cstdlib>

namespace ndshare {

// Fresh memory faults in about twice as fast on huge pages.
void adviseHugePages(void* data, size_t bytes);

// Bytes that start on a cache line, or on a huge page if they fill one.
class Buffer {
 public:
  Buffer() = default;
  Buffer(const Buffer&) = delete;
  ~Buffer() { std::free(block_); }

  // At least `bytes` bytes, or null. What was there is lost if it has to grow.
  char* reserve(size_t bytes) {
    if (data_ && bytes <= bytes_) return data_;
    const size_t alignment = bytes < kHugePage ? 64 : kHugePage;
    std::free(block_);
    block_ = static_cast<char*>(std::malloc(bytes + alignment));
    data_ = block_ ? block_ + -uintptr_t(block_) % alignment : nullptr, bytes_ = bytes;
    if (data_ && alignment == kHugePage) adviseHugePages(data_, bytes);
    return data_;
  }

 private:
  static constexpr size_t kHugePage = 2 << 20;
  char *block_ = nullptr, *data_ = nullptr;
  size_t bytes_ = 0;
};

}  // namespace ndshare
