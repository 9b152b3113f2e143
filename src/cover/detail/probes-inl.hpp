// Compiled once per instruction set, so the usual include guard is replaced by Highway's toggle.
#if defined(BUBBLECOVER_PROBES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BUBBLECOVER_PROBES_INL
#undef BUBBLECOVER_PROBES_INL
#else
#define BUBBLECOVER_PROBES_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include "bubblecover/geometry/portable_math.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr int max_lanes = 8;
using Floats = hn::CappedTag<float, max_lanes>;
using Pack = hn::Vec<Floats>;
inline constexpr int pack_size = static_cast<int>(hn::MaxLanes(Floats()));

/// The low bits of a cost are overwritten with a tag, an index below this. One vector minimum then
/// gives both the lowest cost and its index.
inline constexpr int tag_count = 2048;
inline constexpr float infinite_cost = 0x1p60F;
inline constexpr float far_away = 1e9F;

HWY_INLINE Pack broadcast(float value) { return hn::Set(Floats(), value); }
HWY_INLINE Pack load_pack(const float& first) { return hn::Load(Floats(), &first); }
HWY_INLINE void store_pack(Pack values, float& first) { hn::Store(values, Floats(), &first); }
HWY_INLINE float min_lane(Pack values) { return hn::GetLane(hn::MinOfLanes(Floats(), values)); }
HWY_INLINE int tag_of(float cost) { return std::bit_cast<int>(cost) & (tag_count - 1); }
HWY_INLINE float with_tag(float cost, int tag) {
  return std::bit_cast<float>((std::bit_cast<int>(cost) & -tag_count) | tag);
}

template <int Dim>
using Position = std::array<float, Dim>;

/// Squared distances to `point` from one pack of points. `rows` has one row for each axis.
template <class Rows, std::size_t Dim>
HWY_INLINE Pack squared_distances_to(const Rows& rows, int first,
                                     const std::array<float, Dim>& point) {
  Pack offset = load_pack(rows[0][first]) - broadcast(point[0]);
  Pack sum = offset * offset;
  for (std::size_t axis = 1; axis < Dim; ++axis) {
    offset = load_pack(rows[axis][first]) - broadcast(point[axis]);
    sum = sum + offset * offset;
  }
  return sum;
}

/// The result of one field query.
template <int Dim>
struct FieldSample {
  Position<Dim> center{};
  float radius = 0;
  /// The field's gradient, and the nearest obstacle point that it implies. Without a gradient they
  /// are zero and `far_away`.
  Position<Dim> normal{};
  Position<Dim> nearest_obstacle{};
};

/// Candidate centres on a bubble's boundary, each with a predicted radius for a bubble there.
template <int Dim>
class Probes {
 public:
  static constexpr int count = 16 * (Dim - 1);
  using Row = std::array<float, count>;
  struct alignas(4 * max_lanes) Rows : std::array<Row, Dim> {};

  /// Evenly spread unit vectors, the first along the first axis.
  static Rows make_pattern() {
    Rows pattern{};
    for (int i = 0; i < count; ++i) {
      const double angle = 2 * std::numbers::pi * i / (Dim == 2 ? count : std::numbers::phi);
      // A Fibonacci lattice, with room made for a point at the pole.
      const double height = i == 0 ? 1 : 1 - (2 * i + 1.2) / (count + 0.3);
      const double ring = Dim == 2 ? 1 : std::sqrt(1 - height * height);
      pattern[0][i] = static_cast<float>(height);
      pattern[Dim - 2][i] = static_cast<float>(ring * portable::cos(angle));
      pattern[Dim - 1][i] = static_cast<float>(ring * portable::sin(angle));
    }
    return pattern;
  }

  /// Places the probes, the first one facing `target`. A probe's base cost is `cost_so_far` plus
  /// its distance to the target. Its radius is predicted from the nearest obstacle, which is
  /// modelled as a plane if `roundness` is 0 and as a point if it is 1.
  HWY_INLINE void place_around(const Rows& pattern, const FieldSample<Dim>& own,
                               const Position<Dim>& target, float cost_so_far, float roundness,
                               float max_growth, float robot_radius) {
    // A Householder reflection turns the pattern's first axis towards the target.
    Position<Dim> householder{};
    float squared_to_target = 0;
    for (int axis = 0; axis < Dim; ++axis) {
      householder[axis] = target[axis] - own.center[axis];
      squared_to_target += householder[axis] * householder[axis];
    }
    const float to_target = std::sqrt(squared_to_target);
    // This choice of sign avoids cancellation.
    const float sign = std::copysign(1.0F, householder[0]);
    const float reflection_scale =
        1 / (squared_to_target + to_target * std::abs(householder[0]) + 1e-30F);
    householder[0] += sign * to_target;
    const Pack radius = broadcast(-sign * own.radius);
    for (int first = 0; first < count; first += pack_size) {
      Pack along = load_pack(pattern[0][first]) * broadcast(householder[0]);
      for (int axis = 1; axis < Dim; ++axis)
        along = along + load_pack(pattern[axis][first]) * broadcast(householder[axis]);
      along = along * broadcast(reflection_scale);
      Pack height = broadcast(0);
      for (int axis = 0; axis < Dim; ++axis) {
        const Pack position =
            broadcast(own.center[axis]) +
            radius * (load_pack(pattern[axis][first]) - along * broadcast(householder[axis]));
        store_pack(position, positions_[axis][first]);
        height = height +
                 (position - broadcast(own.nearest_obstacle[axis])) * broadcast(own.normal[axis]);
      }
      const Pack clearance =
          height +
          broadcast(roundness) *
              (hn::Sqrt(squared_distances_to(positions_, first, own.nearest_obstacle)) - height);
      store_pack(hn::Min(clearance - broadcast(robot_radius), broadcast(max_growth * own.radius)),
                 predicted_radius_[first]);
      store_pack(hn::Sqrt(squared_distances_to(positions_, first, target)) + broadcast(cost_so_far),
                 base_cost_[first]);
    }
  }

  /// Caps the predicted radii by the probes' depth in a box.
  HWY_INLINE void confine(const Position<Dim>& low, const Position<Dim>& high) {
    for (int first = 0; first < count; first += pack_size) {
      Pack radius = load_pack(predicted_radius_[first]);
      for (int axis = 0; axis < Dim; ++axis) {
        const Pack position = load_pack(positions_[axis][first]);
        radius = hn::Min(
            radius, hn::Min(position - broadcast(low[axis]), broadcast(high[axis]) - position));
      }
      store_pack(radius, predicted_radius_[first]);
    }
  }

  /// Uses another sample: discards the probes within `reach` of its centre, and caps the predicted
  /// radius of the rest by their clearance from its nearest obstacle.
  HWY_INLINE void update_from(const FieldSample<Dim>& other, float reach, float robot_radius) {
    for (int first = 0; first < count; first += pack_size) {
      const Pack max_radius =
          hn::Sqrt(squared_distances_to(positions_, first, other.nearest_obstacle)) -
          broadcast(robot_radius);
      const auto is_covered =
          hn::Lt(squared_distances_to(positions_, first, other.center), broadcast(reach * reach));
      store_pack(
          hn::IfThenZeroElse(is_covered, hn::Min(load_pack(predicted_radius_[first]), max_radius)),
          predicted_radius_[first]);
    }
  }

  /// Discards one probe, and those within `reach` of it.
  HWY_INLINE void discard_around(int probe, float reach) {
    FieldSample<Dim> sample;
    for (int axis = 0; axis < Dim; ++axis) sample.center[axis] = positions_[axis][probe];
    sample.nearest_obstacle.fill(far_away);
    update_from(sample, reach, 0);
    predicted_radius_[probe] = 0;
  }

  /// The lowest cost, tagged with its probe's index. Each halving of a predicted radius adds
  /// `small_bubble_penalty`. The cost is `infinite_cost` if no predicted radius is above
  /// `min_radius`.
  HWY_INLINE float best_cost(float small_bubble_penalty, float min_radius) const {
    const hn::RebindToSigned<Floats> integers;
    Pack lowest = broadcast(infinite_cost);
    for (int first = 0; first < count; first += pack_size) {
      const Pack radius = load_pack(predicted_radius_[first]);
      // A float's bits, read as an integer, are roughly 2^23 times its log2 plus a constant.
      const Pack halvings = hn::ConvertTo(
          Floats(), hn::BitCast(integers, broadcast(1)) - hn::BitCast(integers, hn::Abs(radius)));
      const Pack cost = hn::IfThenElse(
          hn::Gt(radius, broadcast(min_radius)),
          load_pack(base_cost_[first]) + broadcast(0x1p-23F * small_bubble_penalty) * halvings,
          broadcast(infinite_cost));
      const auto high_bits = hn::And(hn::BitCast(integers, cost), hn::Set(integers, -tag_count));
      lowest = hn::Min(lowest, hn::BitCast(Floats(), hn::Or(high_bits, hn::Iota(integers, first))));
    }
    return min_lane(lowest);
  }

  float coordinate(int probe, int axis) const { return positions_[axis][probe]; }
  Row& predicted_radii() { return predicted_radius_; }

 private:
  Rows positions_{};
  Row predicted_radius_{};
  Row base_cost_{};
};

}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
