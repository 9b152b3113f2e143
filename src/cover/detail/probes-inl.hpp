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

inline constexpr int most_lanes = 8;
using Floats = hn::CappedTag<float, most_lanes>;
using Pack = hn::Vec<Floats>;
inline constexpr int pack_size = static_cast<int>(hn::MaxLanes(Floats()));

/// A cost's low bits give way to a number below this, so the least cost tells whose it is.
inline constexpr int tags = 2048;
inline constexpr float never = 0x1p60F;
inline constexpr float far_away = 1e9F;

HWY_INLINE Pack all(float value) { return hn::Set(Floats(), value); }
HWY_INLINE Pack get(const float& first) { return hn::Load(Floats(), &first); }
HWY_INLINE void put(Pack values, float& first) { hn::Store(values, Floats(), &first); }
HWY_INLINE float least_of(Pack values) { return hn::GetLane(hn::MinOfLanes(Floats(), values)); }
HWY_INLINE int tag_of(float cost) { return std::bit_cast<int>(cost) & (tags - 1); }
HWY_INLINE float with_tag(float cost, int tag) {
  return std::bit_cast<float>((std::bit_cast<int>(cost) & -tags) | tag);
}

template <int Dim>
using Position = std::array<float, Dim>;

/// `rows` has one row for each axis.
template <class Rows, std::size_t Dim>
HWY_INLINE Pack squared_gaps(const Rows& rows, int first, const std::array<float, Dim>& point) {
  Pack offset = get(rows[0][first]) - all(point[0]);
  Pack sum = offset * offset;
  for (std::size_t axis = 1; axis < Dim; ++axis) {
    offset = get(rows[axis][first]) - all(point[axis]);
    sum = sum + offset * offset;
  }
  return sum;
}

/// What one query has shown.
template <int Dim>
struct Sighting {
  Position<Dim> center{};
  float radius = 0;
  /// The gradient, and the nearest obstacle by it: far away if the field has none.
  Position<Dim> normal{};
  Position<Dim> wall{};
};

/// Points spread over a bubble's boundary, each with a guess at the radius of a bubble there.
template <int Dim>
class Probes {
 public:
  static constexpr int count = 16 * (Dim - 1);
  using Row = std::array<float, count>;
  struct alignas(4 * most_lanes) Rows : std::array<Row, Dim> {};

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

  /// The first probe faces `target`. Each costs its distance from there, plus `toll`. An obstacle
  /// is taken to be a plane at a `roundness` of 0 and a point at 1.
  HWY_INLINE void spread(const Rows& pattern, const Sighting<Dim>& own, const Position<Dim>& target,
                         float toll, float roundness, float most_growth, float robot_radius) {
    Position<Dim> mirror{};
    float square = 0;
    for (int axis = 0; axis < Dim; ++axis) {
      mirror[axis] = target[axis] - own.center[axis];
      square += mirror[axis] * mirror[axis];
    }
    const float rest = std::sqrt(square);
    // By the sign that does not cancel.
    const float sign = std::copysign(1.0F, mirror[0]);
    const float twice = 1 / (square + rest * std::abs(mirror[0]) + 1e-30F);
    mirror[0] += sign * rest;
    const Pack radius = all(-sign * own.radius);
    for (int first = 0; first < count; first += pack_size) {
      Pack along = get(pattern[0][first]) * all(mirror[0]);
      for (int axis = 1; axis < Dim; ++axis)
        along = along + get(pattern[axis][first]) * all(mirror[axis]);
      along = along * all(twice);
      Pack height = all(0);
      for (int axis = 0; axis < Dim; ++axis) {
        const Pack at = all(own.center[axis]) +
                        radius * (get(pattern[axis][first]) - along * all(mirror[axis]));
        put(at, at_[axis][first]);
        height = height + (at - all(own.wall[axis])) * all(own.normal[axis]);
      }
      const Pack clearance =
          height + all(roundness) * (hn::Sqrt(squared_gaps(at_, first, own.wall)) - height);
      put(hn::Min(clearance - all(robot_radius), all(most_growth * own.radius)), promise_[first]);
      put(hn::Sqrt(squared_gaps(at_, first, target)) + all(toll), way_[first]);
    }
  }

  /// Gives up the probes within `reach` of another query, and expects less of those near its wall.
  HWY_INLINE void learn(const Sighting<Dim>& other, float reach, float robot_radius) {
    for (int first = 0; first < count; first += pack_size) {
      const Pack most = hn::Sqrt(squared_gaps(at_, first, other.wall)) - all(robot_radius);
      const auto is_taken = hn::Lt(squared_gaps(at_, first, other.center), all(reach * reach));
      put(hn::IfThenZeroElse(is_taken, hn::Min(get(promise_[first]), most)), promise_[first]);
    }
  }

  /// The least cost, tagged with its probe; `never` if none promises more than `least`. Each
  /// halving of a promise costs `patience`.
  HWY_INLINE float best(float patience, float least) const {
    const hn::RebindToSigned<Floats> integers;
    Pack best = all(never);
    for (int first = 0; first < count; first += pack_size) {
      const Pack promise = get(promise_[first]);
      // A float's bits are nearly its logarithm.
      const Pack halvings = hn::ConvertTo(
          Floats(), hn::BitCast(integers, all(1)) - hn::BitCast(integers, hn::Abs(promise)));
      const Pack cost =
          hn::IfThenElse(hn::Gt(promise, all(least)),
                         get(way_[first]) + all(0x1p-23F * patience) * halvings, all(never));
      const auto high_bits = hn::And(hn::BitCast(integers, cost), hn::Set(integers, -tags));
      best = hn::Min(best, hn::BitCast(Floats(), hn::Or(high_bits, hn::Iota(integers, first))));
    }
    return least_of(best);
  }

  float coordinate(int probe, int axis) const { return at_[axis][probe]; }
  float& promise(int probe) { return promise_[probe]; }

 private:
  Rows at_{};
  Row promise_{};
  Row way_{};
};

}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
