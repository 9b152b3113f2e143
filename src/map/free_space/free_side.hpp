#pragma once

#include <optional>
#include <vector>

#include "bubblecover/map/detail/solids.hpp"
#include "bubblecover/map/free_space.hpp"

namespace bubblecover::detail {

/// The kind of geometry in a map, which decides how gaps in it are treated.
enum class Surfaces {
  /// A mesh or a cloud, whose holes may be scanning artefacts.
  sampled,
  /// Ellipsoids that make up surfaces, as the points of a cloud do.
  splats,
  /// A simulator's collision geometry: solids, whose openings are intentional.
  collision,
};

template <int Dim>
struct FreeSideRequest {
  FreeSpace rule = FreeSpace::automatic;
  std::optional<double> cell_size{};
  InputLimits limits{};
  Surfaces surfaces = Surfaces::sampled;
  std::optional<Point<Dim>> free_point{};
  std::vector<HalfSpace> half_spaces{};
};

struct FreeSide {
  FreeSpace rule = FreeSpace::outside;
  /// Whether the rule was a guess for which the other side had nearly as much evidence.
  bool is_ambiguous = false;
};

/// Sets `map.mask`, like `mark_free_space`. docs/ingest.md has the method.
template <int Dim>
FreeSide mark_free_side(Map<Dim>& map, const FreeSideRequest<Dim>& request);

}  // namespace bubblecover::detail
