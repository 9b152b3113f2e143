#pragma once

#include <array>

namespace bubblecover::detail {

/// The same quantity for sixteen poses, obstacles or nodes. The number is the same for every
/// instruction set, so that all take the same decisions.
struct alignas(64) Row {
  static constexpr int size = 16;
  std::array<float, size> lane;
};

}  // namespace bubblecover::detail
