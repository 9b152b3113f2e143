#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/geometry/shapes.hpp"

namespace bubblecover::detail {

/// A watertight part of a mesh: it has no boundary edges.
struct Shell {
  std::vector<std::uint32_t> facets;
};

/// The shells of a list of triangles, whatever their order and winding, and however often each is
/// repeated. Solids that cross each other, or share only edges, are separate shells.
std::vector<Shell> find_shells(const std::vector<Facet<3>>& facets);

}  // namespace bubblecover::detail
