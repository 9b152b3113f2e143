#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace bubblecover {

/// An array of numbers, wherever and however they are stored.
struct NumberArray {
  std::vector<std::size_t> shape;
  /// The element at a flat index, in storage order.
  std::function<double(std::size_t)> at;
  /// Whether the first index runs fastest in storage, as in Fortran, and not the last.
  bool first_index_fastest = false;
  /// False for an array of integers or booleans.
  bool is_real = true;
  /// The cell size and origin that the file states. The options take precedence.
  std::optional<double> cell_size{};
  std::vector<double> origin{};
  std::vector<std::string> warnings{};
  bool is_single_precision = false;
};

/// How an array becomes a map.
struct ArrayOptions {
  enum class Values { automatic, occupancy, free, distance, points };
  /// The order of the indices. In 2D there is no z.
  enum class Axes { xyz, zyx };

  Values values = Values::automatic;
  Axes axes = Axes::xyz;
  /// The lowest corner of the first cell. Zero if empty.
  std::vector<double> origin;
  /// An occupancy from 0 up to this is free. A negative one is unknown.
  double free_threshold = 0;
  /// The name of the dataset to read, if an HDF5 file holds several.
  std::string dataset;
};

}  // namespace bubblecover
