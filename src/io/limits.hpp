#pragma once

#include <cstdint>
#include <string_view>

namespace bubblecover {

/// Upper limits on the size of an input file's contents. Readers check these before they allocate.
struct InputLimits {
  /// Of one grid or image.
  std::int64_t cells = 1'000'000'000;
  /// Points, vertices or faces of one map.
  std::int64_t points = 200'000'000;
  /// Of one file, once it is decompressed.
  std::int64_t bytes = 4'000'000'000;
  int json_depth = 64;
  /// Models, links and other parts of a Gazebo world, or nodes and instances of a glTF scene. One
  /// that is included several times counts each time.
  std::int64_t parts = 1'000'000;

  /// Each throws an InputError that starts with `place` and names the limit to raise.
  void check_cells(double count, std::string_view place) const;
  void check_points(double count, std::string_view place) const;
  void check_bytes(double count, std::string_view place) const;
  void check_parts(double count, std::string_view place) const;
};

}  // namespace bubblecover
