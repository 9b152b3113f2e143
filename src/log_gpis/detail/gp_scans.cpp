#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/log_gpis/detail/local_gps.hpp"
#include "bubblecover/log_gpis/detail/whittle.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bubblecover/log_gpis/detail/gp_scans.cpp"
#include <hwy/foreach_target.h>

#include "bubblecover/geometry/detail/tree_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

// exp(x) for x up to about 0, to a relative 1e-11. Highway's own fuses multiply-adds where it can,
// so its results differ between targets.
HWY_INLINE Vec portable_exp(Vec x) {
  // Adding this rounds to a whole number n, and leaves n + 1023 in the lowest bits.
  const Vec rounder = splat(0x1.8p52 + 1023);
  x = hn::Max(x, splat(-500));
  const Vec rounded = x * splat(std::numbers::log2e) + rounder;
  const Vec r = x - (rounded - rounder) * splat(std::numbers::ln2);
  const auto bits = hn::BitCast(hn::RebindToUnsigned<Tag>(), rounded);
  const Vec power_of_two = hn::BitCast(Tag(), hn::ShiftLeft<52>(bits));
  // The Taylor series in pairs of terms, which shortens the chain of dependent operations.
  const auto pair = [r](double a, double b) HWY_ATTR { return splat(1 / a) + splat(1 / b) * r; };
  const Vec r2 = r * r;
  const Vec r4 = r2 * r2;
  const Vec low = pair(1, 1) + pair(2, 6) * r2;
  const Vec high = pair(24, 120) + pair(720, 5040) * r2 + pair(40320, 362880) * r4;
  return power_of_two * (low + high * r4);
}

// z K1(z) exp(z), by Clenshaw's recurrence.
HWY_INLINE Vec scaled_whittle(Vec z) {
  const WhittleSeries& series = whittle_series();
  const Vec s = hn::Sqrt(z);
  const Vec t = (s - splat(1)) / (s + splat(1));
  Vec current = splat(0);
  Vec previous = splat(0);
  for (std::size_t n = series.size() - 1; n > 0; --n) {
    const Vec next = (t + t) * current + (splat(series[n]) - previous);
    previous = current;
    current = next;
  }
  return (s + splat(1)) * (t * current + (splat(series[0]) - previous));
}

// The kernel at these squared distances, times exp(lambda nearest).
HWY_INLINE Vec scaled_kernel(const GpSettings& settings, Vec squares, double nearest) {
  const Vec z = splat(settings.lambda) * hn::Sqrt(squares);
  const Vec factor = settings.kernel == Kernel::matern32 ? splat(1) + z : scaled_whittle(z);
  return factor * portable_exp(splat(settings.lambda * nearest) - z);
}

template <int Dim>
struct NearestLeaf {
  const PackedTree& tree;
  const double* point;
  double reach = infinity;
  std::size_t leaf = 0;

  HWY_INLINE void visit(std::size_t number) {
    const Octet* items = &tree.leaves[number * Dim];
    Vec least = squared_distances<Dim>(items, 0, point, Dim);
    for (int first = lanes; first < Octet::size; first += lanes) {
      least = hn::Min(least, squared_distances<Dim>(items, first, point, Dim));
    }
    const double found = hn::GetLane(hn::MinOfLanes(Tag(), least));
    leaf = found < reach ? number : leaf;
    reach = std::min(reach, found);
  }
};

template <int Dim>
GpReading read_in(const LocalGps& gps, const double* point, std::span<const std::uint32_t> leaves) {
  NearestLeaf<Dim> scan{gps.tree, point};
  for (const std::uint32_t leaf : leaves) scan.visit(leaf);
  if (leaves.empty()) walk<Dim, true>(gps.tree, point, scan);
  const double nearest = std::sqrt(scan.reach);

  // f underflows far from a surface, so the nearest point's exponential is factored out of the sum.
  const std::size_t stride = gps.stride();
  const Octet* terms = &gps.terms[scan.leaf * stride];
  Octet sums;
  for (int first = 0; first < Octet::size; first += lanes) {
    Vec sum = splat(0);
    for (const Octet* term = terms; term != terms + stride; term += Dim + 1) {
      const Vec squares = squared_distances<Dim>(term, first, point, Dim);
      sum = sum + load(term[Dim], first) * scaled_kernel(gps.settings, squares, nearest);
    }
    store(sum, sums, first);
  }
  // Added in one order, whatever the vector's width.
  const auto& s = sums.lane;
  const double scaled = ((s[0] + s[1]) + (s[2] + s[3])) + ((s[4] + s[5]) + (s[6] + s[7]));
  return {nearest, scaled > 0 ? nearest - portable::log(scaled) / gps.settings.lambda : nearest,
          scan.leaf};
}

GpReading read_nearest_gp(const LocalGps& gps, const double* point,
                          std::span<const std::uint32_t> leaves) {
  return gps.tree.dimension == 2 ? read_in<2>(gps, point, leaves) : read_in<3>(gps, point, leaves);
}

void write_covariances(const LocalGps& gps, const Octet* terms, const double* point,
                       std::span<Octet> out) {
  const int dimension = gps.tree.dimension;
  for (Octet& values : out) {
    for (int first = 0; first < Octet::size; first += lanes) {
      const Vec squares = squared_distances<any_dimension>(terms, first, point, dimension);
      store(scaled_kernel(gps.settings, squares, 0), values, first);
    }
    terms += dimension + 1;
  }
}

// Collects the `count` items nearest to any of the eight `seeds`, in a tree walk around the first.
struct NearestToSeeds {
  const PackedTree& tree;
  std::size_t count;
  std::array<Point<3>, Octet::size> seeds{};
  /// The farthest that a seed is from the first.
  double spread = 0;
  double reach = infinity;
  /// Squared distances and items, in order.
  std::vector<std::pair<double, std::uint32_t>> kept{};  // NOLINT(*-redundant-member-init)

  HWY_INLINE void visit(std::size_t number) {
    const Octet* items = &tree.leaves[number * tree.fields];
    Octet squares;
    for (int first = 0; first < Octet::size; first += lanes) {
      Vec least = splat(infinity);
      for (const Point<3>& seed : seeds) {
        least = hn::Min(
            least, squared_distances<any_dimension>(items, first, seed.data(), tree.dimension));
      }
      store(least, squares, first);
    }
    for (int lane = 0; lane < Octet::size; ++lane) {
      const std::pair entry(squares.lane[lane], tree.items[number * Octet::size + lane]);
      if (entry.second == PackedTree::no_item) continue;
      if (kept.size() == count && entry > kept.back()) continue;
      if (kept.size() == count) kept.pop_back();
      kept.insert(std::ranges::upper_bound(kept, entry), entry);
    }
    if (kept.size() < count) return;
    const double radius = spread + std::sqrt(kept.back().first);
    reach = radius * radius;
  }
};

std::vector<std::uint32_t> find_items_around(const PackedTree& tree, std::size_t leaf,
                                             std::size_t count) {
  NearestToSeeds scan{tree, count};
  for (int lane = 0; lane < Octet::size; ++lane) {
    for (int axis = 0; axis < tree.dimension; ++axis) {
      scan.seeds[lane][axis] = tree.leaves[leaf * tree.fields + axis].lane[lane];
    }
    scan.spread = std::max(scan.spread, distance(scan.seeds[lane], scan.seeds[0]));
  }
  walk<any_dimension, true>(tree, scan.seeds[0].data(), scan);
  std::vector<std::uint32_t> items;
  items.reserve(count);
  for (const auto& entry : scan.kept) items.push_back(entry.second);
  return items;
}

}  // namespace
}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bubblecover::detail {

HWY_EXPORT(read_nearest_gp);
HWY_EXPORT(write_covariances);
HWY_EXPORT(find_items_around);

GpReading read_gps(const LocalGps& gps, const double* point,
                   std::span<const std::uint32_t> leaves) {
  return HWY_DYNAMIC_DISPATCH(read_nearest_gp)(gps, point, leaves);
}

void covariances(const LocalGps& gps, const Octet* terms, const double* point,
                 std::span<Octet> out) {
  HWY_DYNAMIC_DISPATCH(write_covariances)(gps, terms, point, out);
}

std::vector<std::uint32_t> items_around(const PackedTree& tree, std::size_t leaf,
                                        std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(find_items_around)(tree, leaf, count);
}

}  // namespace bubblecover::detail
#endif
