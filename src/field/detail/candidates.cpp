#include "bubblecover/field/detail/candidates.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bubblecover/field/detail/candidates.cpp"
#include <hwy/foreach_target.h>

#include "bubblecover/field/detail/shape_formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {
namespace {

// Squared distances from a box's corners, and last from its centre.
template <int Dim>
using Squares = std::array<double, (1 << Dim) + 1>;

template <int Dim>
HWY_NOINLINE void measure(LeafView leaf, std::span<const Point<Dim>> points, Octet* squares) {
  for (const Point<Dim>& point : points) {
    for (int first = 0; first < Octet::size; first += lanes) {
      store(to_shapes(leaf.kind, splat_point<Dim>(point.data()), leaf.fields, first), *squares,
            first);
    }
    ++squares;
  }
}

template <int Dim>
double squared_radius(const Box<Dim>& box) {
  return dot(box.size(), box.size()) / 4;
}

// Writes over `squares`, those of a convex shape, so that any set that is farther than the new
// values at every corner is farther than the shape in the whole box. With r the box's radius:
// - The shape's squared distance is convex, so below the interpolation of its corner values, and
//   that of any set is at most r^2 below its own interpolation. This is tight for a wall.
// - A concave function is below its own mirror image through its value at the centre. This is
//   exact for a point.
template <int Dim>
void turn_into_thresholds(Squares<Dim>& squares, double radius_square, double margin) {
  constexpr int corners = 1 << Dim;
  const Squares<Dim> old = squares;
  double mean = 0;
  for (int i = 0; i < corners; ++i) mean += old[i] / corners;
  const bool mirrors = 2 * (mean - old.back()) > radius_square;
  for (int i = 0; i < corners; ++i) {
    squares[i] = margin + (mirrors ? 2 * (old.back() + radius_square) - old[corners - 1 - i]
                                   : old[i] + radius_square);
  }
}

template <int Dim>
Squares<Dim> squares_to_nearest_side(const Box<Dim>& bounds, const Box<Dim>& box) {
  Squares<Dim> squares;
  squares.back() = HUGE_VAL;
  for (int axis = 0; axis < Dim; ++axis) {
    for (const double side : {bounds.min[axis], bounds.max[axis]}) {
      const std::array gaps{box.min[axis] - side, box.max[axis] - side};
      const double middle = (gaps[0] + gaps[1]) / 2;
      if (middle * middle >= squares.back()) continue;
      for (int i = 0; i < 1 << Dim; ++i) squares[i] = gaps[(i >> axis) & 1] * gaps[(i >> axis) & 1];
      squares.back() = middle * middle;
    }
  }
  return squares;
}

// The shape that is nearest to one of the sample points, as its leaf's index times 8 plus its lane.
template <int Dim>
std::size_t nearest_shape(const CandidateSearch<Dim>& search, int sample) {
  Octet least;
  Octet places;
  for (int first = 0; first < Octet::size; first += lanes) {
    Vec value = splat(HUGE_VAL);
    Vec here = load(lane_numbers, first);
    Vec place = here;
    for (const auto& samples : std::span(search.samples).first(search.subsets.size())) {
      const Vec next = load(samples[sample], first);
      place = hn::IfThenElse(hn::Lt(next, value), here, place);
      value = hn::Min(next, value);
      here = here + splat(Octet::size);
    }
    store(value, least, first);
    store(place, places, first);
  }
  return static_cast<std::size_t>(places.lane[take_least(least)]);
}

// The lanes that are beyond `thresholds` at every corner.
template <int Dim>
HWY_INLINE unsigned lanes_beyond(const Octet* samples, const Squares<Dim>& thresholds) {
  unsigned bits = 0;
  for (int first = 0; first < Octet::size; first += lanes) {
    auto beyond = hn::Gt(load(samples[0], first), splat(thresholds[0]));
    for (int i = 1; i < 1 << Dim; ++i) {
      beyond = hn::And(beyond, hn::Gt(load(samples[i], first), splat(thresholds[i])));
    }
    bits |= lane_bits(beyond, first);
  }
  return bits;
}

// Drops the shapes that another is nearer than in the whole box. The others tried are the nearest
// side of the bounds, and the nearest shape of each sample point.
template <int Dim>
void drop_dominated(CandidateSearch<Dim>& search) {
  constexpr int points = (1 << Dim) + 1;
  std::array<Squares<Dim>, points + 1> rivals{squares_to_nearest_side(search.bounds, search.box)};
  std::array<std::size_t, points> shapes{};
  std::size_t count = 0;
  for (int point = 0; point < points; ++point) {
    const std::size_t shape = nearest_shape(search, point);
    if (std::count(shapes.begin(), shapes.begin() + count, shape) > 0) continue;
    shapes[count++] = shape;
    for (int i = 0; i < points; ++i) {
      rivals[count][i] = search.samples[shape / Octet::size][i].lane[shape % Octet::size];
    }
  }
  const auto used = std::span(rivals).first(count + 1);
  for (auto& rival : used)
    turn_into_thresholds<Dim>(rival, squared_radius(search.box), search.margin);

  std::size_t kept = 0;
  for (std::size_t i = 0; i < search.subsets.size(); ++i) {
    LeafSubset subset = search.subsets[i];
    for (const auto& rival : used)
      subset.lanes &= ~lanes_beyond<Dim>(search.samples[i].data(), rival);
    if (subset.lanes == 0) continue;
    search.samples[kept] = search.samples[i];
    search.subsets[kept++] = subset;
  }
  search.subsets.resize(kept);
}

template <int Dim>
void begin_search(CandidateSearch<Dim>& search, std::span<const LeafSubset> shapes) {
  const Point<Dim> center = 0.5 * (search.box.min + search.box.max);
  search.center_squares.resize(shapes.size());
  Vec least = splat(HUGE_VAL);
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    measure<Dim>(leaf_of(search.trees, shapes[i].leaf), {&center, 1}, &search.center_squares[i]);
    for (int first = 0; first < Octet::size; first += lanes) {
      least = hn::Min(least, load(search.center_squares[i], first));
    }
  }
  const double to_shapes = std::sqrt(hn::GetLane(hn::MinOfLanes(Tag(), least)));
  const double radius = std::sqrt(squared_radius(search.box));
  search.reach = std::min(to_shapes, search.bounds.depth(center)) + 2 * radius;
  // The second term is for maps far from the origin, where the centre itself is rounded.
  search.margin = search.reach * (1e-6 * search.reach + 1e-14 * norm(center));
  search.may_touch = to_shapes * to_shapes <= radius * radius + search.margin;
}

template <int Dim>
void prune_search(CandidateSearch<Dim>& search, std::span<const LeafSubset> shapes) {
  std::array<Point<Dim>, 1 << Dim> corners;
  for (int i = 0; i < 1 << Dim; ++i) corners[i] = search.box.corner(i);
  search.subsets.clear();
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    const Octet& at_center = search.center_squares[i];
    const unsigned near =
        shapes[i].lanes & lanes_below(at_center, search.reach * search.reach + search.margin);
    if (near == 0) continue;
    if (search.samples.size() == search.subsets.size()) search.samples.emplace_back();
    auto& samples = search.samples[search.subsets.size()];
    measure<Dim>(leaf_of(search.trees, shapes[i].leaf), corners, samples.data());
    samples.back() = at_center;
    search.subsets.push_back({shapes[i].leaf, near});
  }
  if (!search.subsets.empty()) drop_dominated(search);
}

void begin_2d(CandidateSearch<2>& search, std::span<const LeafSubset> shapes) {
  begin_search(search, shapes);
}
void begin_3d(CandidateSearch<3>& search, std::span<const LeafSubset> shapes) {
  begin_search(search, shapes);
}
void prune_2d(CandidateSearch<2>& search, std::span<const LeafSubset> shapes) {
  prune_search(search, shapes);
}
void prune_3d(CandidateSearch<3>& search, std::span<const LeafSubset> shapes) {
  prune_search(search, shapes);
}

}  // namespace
}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bubblecover::detail {

HWY_EXPORT(begin_2d);
HWY_EXPORT(begin_3d);
HWY_EXPORT(prune_2d);
HWY_EXPORT(prune_3d);

template <int Dim>
void CandidateSearch<Dim>::begin(const Box<Dim>& new_box, std::span<const LeafSubset> shapes) {
  box = new_box;
  if constexpr (Dim == 2) HWY_DYNAMIC_DISPATCH(begin_2d)(*this, shapes);
  if constexpr (Dim == 3) HWY_DYNAMIC_DISPATCH(begin_3d)(*this, shapes);
}

template <int Dim>
void CandidateSearch<Dim>::prune(std::span<const LeafSubset> shapes) {
  if constexpr (Dim == 2) HWY_DYNAMIC_DISPATCH(prune_2d)(*this, shapes);
  if constexpr (Dim == 3) HWY_DYNAMIC_DISPATCH(prune_3d)(*this, shapes);
}

// The least-squares slope, with the constant lowered until no corner is below.
template <int Dim>
Candidate<Dim> CandidateSearch<Dim>::candidate(std::size_t index) const {
  std::array<double, corners> values;
  values.fill(HUGE_VAL);
  for (unsigned bits = subsets[index].lanes; bits != 0; bits &= bits - 1) {
    const int lane = std::countr_zero(bits);
    for (int i = 0; i < corners; ++i) values[i] = std::min(values[i], samples[index][i].lane[lane]);
  }
  Candidate<Dim> result{subsets[index].leaf, 0, {}};
  const Point<Dim> size = box.size();
  for (int axis = 0; axis < Dim; ++axis) {
    double rise = 0;
    for (int i = 0; i < corners; ++i) rise += ((i >> axis) & 1) != 0 ? values[i] : -values[i];
    result.slope[axis] = static_cast<float>(2 * rise / (corners * size[axis]) - size[axis]);
    const double change = (result.slope[axis] + size[axis]) * size[axis];
    for (int i = 0; i < corners; ++i) values[i] -= ((i >> axis) & 1) * change;
  }
  // The margin also exceeds the rounding to float.
  result.constant = static_cast<float>(std::ranges::min(values) - 2 * margin);
  return result;
}

template struct CandidateSearch<2>;
template struct CandidateSearch<3>;

}  // namespace bubblecover::detail
#endif
