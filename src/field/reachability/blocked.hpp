#pragma once

#include <span>
#include <vector>

#include "bubblecover/field/field.hpp"
#include "bubblecover/geometry/query.hpp"

namespace bubblecover {

/// For each query, whether a 1-Lipschitz field falls to `radius` on the straight line from the
/// start to the goal. A line that clears it by less than a millionth of its length may count as
/// blocked too, since that is how a wall of no thickness shows for a radius of 0.
template <int Dim>
std::vector<bool> are_blocked(const Field<Dim>& field, std::span<const Query<Dim>> queries,
                              double radius);

}  // namespace bubblecover
