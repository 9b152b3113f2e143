#include "bubblecover/explore/detail/beam_tree.hpp"

#include <algorithm>
#include <array>

#include "bubblecover/geometry/box.hpp"

namespace bubblecover::detail {
namespace {

constexpr std::uint32_t beams_per_leaf = 8;

// The squared distance to a tail that begins at `range`, from a point given by its coordinate along
// the beam and its squared distance from the beam's line.
double squared_distance_to_tail(double along, double squared_across, double range) {
  const double short_by = std::max(range - along, 0.0);
  return squared_across + short_by * short_by;
}

}  // namespace

template <int Dim>
BeamTree<Dim>::BeamTree(std::span<const Point<Dim>> directions) {
  for (const Point<Dim>& direction : directions) {
    beams_.push_back({direction, static_cast<std::uint32_t>(beams_.size())});
  }
  add_cone(0, static_cast<std::uint32_t>(beams_.size()));
}

template <int Dim>
void BeamTree<Dim>::add_cone(std::uint32_t first, std::uint32_t end) {
  const std::span<Beam> beams = std::span(beams_).subspan(first, end - first);
  auto box = Box<Dim>::empty();
  for (const Beam& beam : beams) box.include(beam.direction);
  const Point<Dim> middle = box.min + box.max;
  const Point<Dim> axis = norm(middle) > 0.1 ? (1 / norm(middle)) * middle : Point<Dim>{1.0};
  double cos = 1;
  for (const Beam& beam : beams) cos = std::min(cos, dot(beam.direction, axis));
  const std::size_t number = cones_.size();
  cones_.push_back({axis, cos, std::sqrt(std::max(1 - cos * cos, 0.0)), first, end});
  if (beams.size() <= beams_per_leaf) return;

  const Point<Dim> size = box.size();
  const auto widest = static_cast<int>(std::ranges::max_element(size) - size.begin());
  const std::uint32_t half = (end - first) / 2;
  std::ranges::nth_element(beams, beams.begin() + half, {}, [widest](const Beam& beam) {
    return std::pair(beam.direction[widest], beam.number);
  });
  add_cone(first, first + half);
  cones_[number].second_child = static_cast<std::uint32_t>(cones_.size());
  add_cone(first + half, end);
}

template <int Dim>
auto BeamTree<Dim>::tails(std::span<const double> ranges) const -> Tails {
  Tails made{{}, std::vector<double>(cones_.size())};
  made.of_beam.reserve(beams_.size());
  for (const Beam& beam : beams_) made.of_beam.push_back(ranges[beam.number]);
  for (std::size_t number = cones_.size(); number-- > 0;) {
    const Cone& cone = cones_[number];
    made.of_cone[number] =
        cone.second_child == 0
            ? *std::min_element(made.of_beam.begin() + cone.first, made.of_beam.begin() + cone.end)
            : std::min(made.of_cone[number + 1], made.of_cone[cone.second_child]);
  }
  return made;
}

template <int Dim>
double BeamTree<Dim>::distance(const Tails& tails, const Point<Dim>& offset, double stop_below,
                               double limit) const {
  const double squared_range = dot(offset, offset);
  const double range = std::sqrt(squared_range);
  // A lower bound for a cone: the distance to a tail that begins at the cone's shortest range and
  // points as nearly at `offset` as the cone allows.
  const auto bound = [&](std::uint32_t number) {
    const Cone& cone = cones_[number];
    const double along = dot(offset, cone.axis);
    const double across = std::sqrt(std::max(squared_range - along * along, 0.0));
    const double outside = std::max(across * cone.cos - along * cone.sin, 0.0);
    const double along_nearest_ray =
        along >= range * cone.cos ? range : along * cone.cos + across * cone.sin;
    return std::pair(
        squared_distance_to_tail(along_nearest_ray, outside * outside, tails.of_cone[number]),
        number);
  };
  double least = limit * limit;
  // The tree has at most 32 levels, and each leaves one sibling on the stack.
  std::array<std::pair<double, std::uint32_t>, 34> stack;
  std::size_t top = 0;
  stack[top++] = {0, 0};
  while (top > 0 && least >= stop_below * stop_below) {
    const auto [square, number] = stack[--top];
    if (square >= least) continue;
    const Cone& cone = cones_[number];
    if (cone.second_child != 0) {
      const auto one = bound(number + 1);
      const auto other = bound(cone.second_child);
      stack[top++] = std::max(one, other);
      stack[top++] = std::min(one, other);
      continue;
    }
    for (std::uint32_t beam = cone.first; beam < cone.end; ++beam) {
      const double along = dot(offset, beams_[beam].direction);
      const Point<Dim> across = offset - along * beams_[beam].direction;
      least = std::min(least,
                       squared_distance_to_tail(along, dot(across, across), tails.of_beam[beam]));
    }
  }
  return std::sqrt(least);
}

template class BeamTree<2>;
template class BeamTree<3>;

}  // namespace bubblecover::detail
