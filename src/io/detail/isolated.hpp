#pragma once

#include <cstring>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "bubblecover/io/limits.hpp"

namespace bubblecover::detail {

/// Byte buffers that the child process sends to its parent.
using ByteBuffers = std::vector<std::string>;

/// Runs `read` in a child process with limited time and memory, and returns its result. This is for
/// libraries that crash or hang on a damaged file. A crash, a timeout or an exception becomes an
/// InputError about the file `name`. The time limit grows with the file's `size` in bytes.
ByteBuffers read_isolated(std::string_view name, std::size_t size, const InputLimits& limits,
                          const std::function<ByteBuffers()>& read);

template <class Plain>
std::string to_bytes(const std::vector<Plain>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Plain)};
}

template <class Plain>
std::vector<Plain> from_bytes(std::string_view buffer) {
  std::vector<Plain> values(buffer.size() / sizeof(Plain));
  if (!values.empty()) std::memcpy(values.data(), buffer.data(), values.size() * sizeof(Plain));
  return values;
}

}  // namespace bubblecover::detail
