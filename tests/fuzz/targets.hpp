#pragma once

#include <span>
#include <string_view>

namespace bubblecover::test {

/// Feeds arbitrary bytes to one parser. `run` returns whether they were accepted, and throws if the
/// outcome is anything but a valid result or an InputError.
struct FuzzTarget {
  /// Also the name of its folder in tests/fuzz/seeds.
  std::string_view name;
  bool (*run)(std::string_view bytes);
};

std::span<const FuzzTarget> fuzz_targets();

}  // namespace bubblecover::test
