#pragma once

#include <cstdint>
#include <vector>

namespace bubblecover {

/// A chain of overlapping bubbles, by their numbers in a cover.
struct BubblePath {
  std::vector<std::uint32_t> bubbles;
  double cost = 0;
  /// Optional: the corners of a path with one straight segment in each bubble, laid out as
  /// [corner][dimension]. `least_length` is a lower bound on the length of any such path.
  std::vector<double> polyline{};
  double least_length = 0;
};

}  // namespace bubblecover
