#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace bubblecover {

using Integers = std::vector<std::int64_t>;
using Reals = std::vector<double>;
using Texts = std::vector<std::string>;

/// Some rows of a one-dimensional dataset.
struct Column {
  std::string name;
  std::string units;
  std::string description;
  std::variant<Integers, Reals, Texts> values;
  /// For text that is written in several blocks: the length in bytes of the longest value in any
  /// block.
  std::size_t width = 0;

  std::size_t size() const {
    return std::visit([](const auto& all) { return all.size(); }, values);
  }
};

}  // namespace bubblecover
