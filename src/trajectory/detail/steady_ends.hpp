#pragma once

#include <optional>

#include "bubblecover/trajectory/detail/request.hpp"

namespace bubblecover::detail {

using CurveSearch = std::optional<Trajectory> (*)(const Corridor&, const Request&);

/// For an end that accelerates just below the top speed, where the acceleration must stop faster
/// than a search can resolve. A short segment in closed form brings each accelerating end to a
/// steady velocity, and `search` finds the rest. Empty if no end accelerates or nothing is found.
std::optional<Trajectory> search_between_steady_ends(Corridor corridor, const Request& request,
                                                     CurveSearch search);

}  // namespace bubblecover::detail
