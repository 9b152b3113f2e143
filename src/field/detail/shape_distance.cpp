#include <algorithm>
#include <cmath>

#include "bubblecover/field/detail/candidates.hpp"
#include "bubblecover/field/detail/shape_tree.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bubblecover/field/detail/shape_distance.cpp"
#include <hwy/foreach_target.h>

#include "bubblecover/field/detail/shape_formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {
namespace {

// Finite differences over the nearest leaf, which work for every kind of shape.
template <int Dim>
HWY_NOINLINE void write_gradient(LeafView nearest, const double* point, double reach,
                                 double* gradient) {
  if (!(reach > min_squared_distance)) return;
  constexpr double relative_step = 1e-4;
  const Vec step = splat(relative_step * std::sqrt(reach));
  const double scale = 1 / (2 * relative_step * reach);
  const Vectors<Dim> at = splat_point<Dim>(point);
  for (int axis = 0; axis < Dim; ++axis) {
    const Vectors<Dim> moved{axis == 0 ? at.x + step : at.x, axis == 1 ? at.y + step : at.y,
                             axis == 2 ? at.z + step : at.z};
    const double change = to_leaf(nearest.kind, moved, nearest.fields) - reach;
    gradient[axis] = change * scale;
  }
}

template <int Dim>
struct NearestLeaf {
  Vectors<Dim> point;
  /// The squared distance to it.
  double reach;
  LeafView nearest{};

  HWY_INLINE void offer(LeafView leaf) {
    const double least = to_leaf(leaf.kind, point, leaf.fields);
    nearest.fields = least < reach ? leaf.fields : nearest.fields;
    nearest.kind = least < reach ? leaf.kind : nearest.kind;
    reach = std::min(reach, least);
  }

  HWY_INLINE double finish(const double* at, double limit, double* gradient) const {
    if (gradient != nullptr && nearest.fields != nullptr)
      write_gradient<Dim>(nearest, at, reach, gradient);
    return std::min(limit, std::sqrt(reach));
  }
};

template <int Dim>
struct TreeScan : NearestLeaf<Dim> {
  const ShapeTree* shapes = nullptr;

  HWY_INLINE void visit(std::size_t number) { this->offer(shapes->leaf(number)); }
};

template <int Dim>
double search_trees(std::span<const ShapeTree> trees, const double* point, double limit,
                    double* gradient) {
  TreeScan<Dim> scan{{splat_point<Dim>(point), limit * limit}};
  for (const ShapeTree& shapes : trees) {
    scan.shapes = &shapes;
    walk<Dim, true>(shapes.tree, point, scan);
  }
  return scan.finish(point, limit, gradient);
}

double nearest_in_trees(std::span<const ShapeTree> trees, const double* point, double limit,
                        double* gradient) {
  if (trees.empty()) return limit;
  return trees.front().tree.dimension == 2 ? search_trees<2>(trees, point, limit, gradient)
                                           : search_trees<3>(trees, point, limit, gradient);
}

// On a large map most of a query's time is spent waiting for memory, so the leaves that it will
// probably need are requested together.
template <int Dim>
HWY_INLINE void prefetch_below(const CandidateList<Dim>& list, const double* bounds, double limit) {
  std::array<LeafId, max_candidates> likely;
  std::size_t count = 0;
  for (std::size_t i = 0; i < list.candidates.size(); ++i) {
    likely[count] = list.candidates[i].leaf;
    count += static_cast<std::size_t>(bounds[i] < limit);
  }
  for (const LeafId id : std::span(likely).first(count)) {
    const Octet* fields = leaf_of(list.trees, id).fields;
    for (int i = 0; i < list.trees[id.tree].tree.fields; ++i) hwy::Prefetch(fields + i);
  }
}

// Measures the candidate with the least bound, and then those whose bound is below the result.
// Choosing them takes no branches, which would be mispredicted.
template <int Dim>
HWY_INLINE double search_list(const CandidateList<Dim>& list, const double* point, double limit,
                              double* gradient) {
  NearestLeaf<Dim> scan{splat_point<Dim>(point), limit * limit};
  if (list.candidates.empty()) return limit;
  // So few are measured more quickly than they are chosen from.
  if (list.candidates.size() <= 2) {
    scan.offer(leaf_of(list.trees, list.candidates.front().leaf));
    scan.offer(leaf_of(list.trees, list.candidates.back().leaf));
    return scan.finish(point, limit, gradient);
  }
  constexpr std::size_t per_cache_line = 64 / sizeof(Candidate<Dim>);
  const bool is_long = list.candidates.size() > 4;
  for (std::size_t i = per_cache_line; is_long && i < list.candidates.size(); i += per_cache_line) {
    hwy::Prefetch(&list.candidates[i]);
  }
  std::array<double, max_candidates> bounds;
  std::size_t first = 0;
  double least = HUGE_VAL;
  for (std::size_t i = 0; i < list.candidates.size(); ++i) {
    bounds[i] = list.candidates[i].linear_part(list.offset);
    first = bounds[i] < least ? i : first;
    least = std::min(least, bounds[i]);
  }
  const double square = dot(list.offset, list.offset);
  if (!(least + square < scan.reach)) return limit;
  if (is_long) prefetch_below(list, bounds.data(), least + list.looseness);
  scan.offer(leaf_of(list.trees, list.candidates[first].leaf));

  std::array<LeafId, max_candidates> open;
  std::size_t count = 0;
  for (std::size_t i = 0; i < list.candidates.size(); ++i) {
    open[count] = list.candidates[i].leaf;
    count += static_cast<std::size_t>(bounds[i] + square < scan.reach) &
             static_cast<std::size_t>(i != first);
  }
  for (std::size_t i = 0; i < count; ++i) scan.offer(leaf_of(list.trees, open[i]));
  return scan.finish(point, limit, gradient);
}

double nearest_in_list_2d(const CandidateList<2>& list, const double* point, double limit,
                          double* gradient) {
  return search_list(list, point, limit, gradient);
}

double nearest_in_list_3d(const CandidateList<3>& list, const double* point, double limit,
                          double* gradient) {
  return search_list(list, point, limit, gradient);
}

}  // namespace
}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bubblecover::detail {

HWY_EXPORT(nearest_in_trees);
HWY_EXPORT(nearest_in_list_2d);
HWY_EXPORT(nearest_in_list_3d);

double distance_to_shapes(std::span<const ShapeTree> trees, const double* point, double limit,
                          double* gradient) {
  return HWY_DYNAMIC_DISPATCH(nearest_in_trees)(trees, point, limit, gradient);
}

double distance_to_shapes(const CandidateList<2>& list, const double* point, double limit,
                          double* gradient) {
  return HWY_DYNAMIC_DISPATCH(nearest_in_list_2d)(list, point, limit, gradient);
}

double distance_to_shapes(const CandidateList<3>& list, const double* point, double limit,
                          double* gradient) {
  return HWY_DYNAMIC_DISPATCH(nearest_in_list_3d)(list, point, limit, gradient);
}

}  // namespace bubblecover::detail
#endif
