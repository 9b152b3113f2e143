#include "bubblecover/io/limits.hpp"

#include <fmt/format.h>

#include "bubblecover/io/error.hpp"

namespace bubblecover {
namespace {

void check_limit(double count, std::int64_t limit, std::string_view key, std::string_view place) {
  if (count <= static_cast<double>(limit)) return;
  throw InputError(fmt::format("{0}: needs at least {1:.15g} {2}, but limits.{2} is {3}", place,
                               count, key, limit));
}

}  // namespace

void InputLimits::check_cells(double count, std::string_view place) const {
  check_limit(count, cells, "cells", place);
}

void InputLimits::check_points(double count, std::string_view place) const {
  check_limit(count, points, "points", place);
}

void InputLimits::check_bytes(double count, std::string_view place) const {
  check_limit(count, bytes, "bytes", place);
}

void InputLimits::check_parts(double count, std::string_view place) const {
  check_limit(count, parts, "parts", place);
}

}  // namespace bubblecover
