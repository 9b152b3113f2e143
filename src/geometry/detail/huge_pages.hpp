#pragma once

#include <cstddef>
#include <vector>

namespace bubblecover::detail {

/// Asks the system to move filled memory to huge pages, which speeds up reading it at random. It
/// does nothing before Linux 6.1, or for less than a huge page.
void use_huge_pages(const void* data, std::size_t bytes);

template <class T>
void use_huge_pages(const std::vector<T>& values) {
  use_huge_pages(values.data(), values.size() * sizeof(T));
}

}  // namespace bubblecover::detail
