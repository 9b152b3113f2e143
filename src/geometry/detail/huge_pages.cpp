#include "bubblecover/geometry/detail/huge_pages.hpp"

#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace bubblecover::detail {

void use_huge_pages([[maybe_unused]] const void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef __linux__
  constexpr std::size_t page = 2 << 20;
  // MADV_COLLAPSE, which older headers lack.
  constexpr int collapse = 25;
  void* first = const_cast<void*>(data);
  if (std::align(page, page, first, bytes) != nullptr)
    madvise(first, bytes / page * page, collapse);
#endif
}

}  // namespace bubblecover::detail
