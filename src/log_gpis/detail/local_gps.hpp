#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "bubblecover/geometry/detail/packed_tree.hpp"
#include "bubblecover/geometry/point.hpp"
#include "bubblecover/log_gpis/kernel.hpp"

namespace bubblecover::detail {

struct GpSettings {
  Kernel kernel = Kernel::matern32;
  double lambda = 1;
  double noise_variance = 0;
  /// At least a leaf's worth.
  std::size_t points_per_gp = Octet::size;
};

/// One Gaussian process for each leaf of a tree of points. It regresses f = 1 on the leaf's points
/// and those nearest to them, and answers the queries whose nearest point is in the leaf.
struct LocalGps {
  GpSettings settings;
  PackedTree tree;
  /// [leaf][octet][axes..., weight]. Spare lanes repeat a point with a weight of 0.
  std::vector<Octet> terms;

  template <class Archive>
  void archive(Archive& members) {
    members(settings, tree, terms);
  }

  /// How many of `terms` each leaf has.
  std::size_t stride() const {
    return (settings.points_per_gp + Octet::size - 1) / Octet::size * (tree.dimension + 1);
  }
};

/// There must be a point, and no two may coincide. Fits in parallel.
template <int Dim>
LocalGps fit_local_gps(std::span<const Point<Dim>> points, const GpSettings& settings);

// The rest is compiled once per instruction set, in gp_scans.cpp.

struct GpReading {
  /// The distance to the nearest point.
  double nearest;
  /// -ln(f) / lambda, or `nearest` where f is not positive.
  double estimate;
  /// The leaf that holds the nearest point.
  std::size_t leaf;
};

/// If `leaves` is not empty, one of them must hold the nearest point.
GpReading read_gps(const LocalGps& gps, const double* point, std::span<const std::uint32_t> leaves);

/// The `count` items that are nearest to any item of `leaf`, nearest first.
std::vector<std::uint32_t> items_around(const PackedTree& tree, std::size_t leaf,
                                        std::size_t count);

/// The kernel between `point` and each point of one GP's `terms`, eight values to an octet of
/// `out`.
void covariances(const LocalGps& gps, const Octet* terms, const double* point,
                 std::span<Octet> out);

}  // namespace bubblecover::detail
