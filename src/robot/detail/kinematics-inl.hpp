// Forward kinematics and the bound on speeds, for the sixteen poses of a batch at once.
// Compiled once per instruction set, so the usual include guard is replaced by Highway's toggle.
#if defined(BUBBLECOVER_KINEMATICS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BUBBLECOVER_KINEMATICS_INL
#undef BUBBLECOVER_KINEMATICS_INL
#else
#define BUBBLECOVER_KINEMATICS_INL
#endif

#include "bubblecover/robot/detail/lanes-inl.hpp"
#include "bubblecover/robot/detail/pose_batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {

using Rows = std::array<Row, 3>;

/// A 3D vector in each lane.
struct Triple {
  Lanes x;
  Lanes y;
  Lanes z;
};

template <class Number>
HWY_INLINE Triple triple(const std::array<Number, 3>& a) {
  return {a[0], a[1], a[2]};
}
HWY_INLINE void store(const Triple& a, Rows& rows) {
  a.x.store(rows[0]);
  a.y.store(rows[1]);
  a.z.store(rows[2]);
}
HWY_INLINE Triple operator+(const Triple& a, const Triple& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
HWY_INLINE Triple operator-(const Triple& a, const Triple& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
HWY_INLINE Triple operator*(const Lanes& factor, const Triple& a) {
  return {factor * a.x, factor * a.y, factor * a.z};
}
HWY_INLINE Lanes inner(const Triple& a, const Triple& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

/// sin(2 pi turns) for up to a quarter turn either way, by Taylor's series. Its remainder is one
/// unit of roundoff, and its rounding at most ten.
HWY_INLINE Lanes sine_of_turns(const Lanes& turns) {
  const Lanes squared = square(turns);
  Lanes sum = -15.09464257682299F;
  for (const float coefficient : {42.05869394489765F, -76.70585975306139F, 81.60524927607506F,
                                  -41.34170224039976F, 6.283185307179586F}) {
    sum = sum * squared + coefficient;
  }
  return sum * turns;
}

class Kinematics {
 public:
  /// For balls, a speed is the square of that along the worst direction of unit length. Either
  /// kind is a sum over the joints.
  Kinematics(const CollisionModel& model, PoseBatch& batch, bool for_balls)
      : model_(model), batch_(batch), for_balls_(for_balls) {
    for (std::size_t frame = 1; frame < model.frames.size(); ++frame) place_frame(frame);
    std::ranges::fill(batch.has_center, 0);
    std::ranges::fill(batch.has_speeds, 0);
  }

  HWY_INLINE const Rows& center(int body, int sphere) {
    if (batch_.has_center[sphere] == 0) place_sphere(model_.bodies[body].frame, sphere);
    return batch_.centers[sphere];
  }

  /// A bound on the speed with which any two spheres of a check approach each other.
  HWY_INLINE Lanes speed(const CollisionModel::Check& check) {
    Lanes sum = body_speed(check.bodies[0], check.joints[0]);
    if (check.joints[1] > 0) sum = sum + body_speed(check.bodies[1], check.joints[1]);
    return finish(sum);
  }

  /// The same for two of those spheres, which are placed.
  HWY_NOINLINE void speed(const CollisionModel::Check& check, std::array<int, 2> spheres,
                          Row& result) const {
    Lanes sum = 0.0F;
    for (int side = 0; side < 2 && check.bodies[side] >= 0; ++side) {
      const CollisionModel::Body& body = model_.bodies[check.bodies[side]];
      const Triple point = triple(batch_.centers[spheres[side]]);
      for (int i = 0, frame = body.frame; i < check.joints[side]; ++i) {
        sum = sum + speed_from_joint(frame, point, body.lever_allowance);
        frame = model_.frames[frame].parent;
      }
    }
    finish(sum).store(result);
  }

 private:
  // Never 0, since it divides.
  HWY_INLINE Lanes finish(const Lanes& sum) const {
    return max(for_balls_ ? sqrt(sum) : sum, 1e-15F);
  }

  HWY_INLINE Triple turned(int frame, const std::array<float, 3>& vector) const {
    const auto& axes = batch_.frames[frame];
    return vector[0] * triple(axes[0]) + vector[1] * triple(axes[1]) + vector[2] * triple(axes[2]);
  }

  // In metres, or within half a turn of zero. Whole turns are taken off in double precision.
  HWY_INLINE Lanes joint_value(const CollisionModel::Frame& frame) const {
    constexpr double rounds_to_integer = 0x1.8p52;
    const double keeps_turns = frame.is_prismatic ? 0 : 1;
    const std::array<double, Row::size>& variable = batch_.values[frame.variable];
    Row row;
    for (int lane = 0; lane < Row::size; ++lane) {
      const double value = frame.multiplier * variable[lane] + frame.offset;
      const double whole = (value + rounds_to_integer) - rounds_to_integer;
      row.lane[lane] = static_cast<float>(value - keeps_turns * whole);
    }
    return row;
  }

  HWY_INLINE void place_frame(std::size_t number) {
    const CollisionModel::Frame& frame = model_.frames[number];
    const Lanes value = joint_value(frame);
    const Triple x = turned(frame.parent, frame.axes[0]);
    const Triple y = turned(frame.parent, frame.axes[1]);
    const Triple z = turned(frame.parent, frame.axes[2]);
    const Triple origin =
        turned(frame.parent, frame.origin) + triple(batch_.frames[frame.parent][3]);
    auto& placed = batch_.frames[number];
    store(z, placed[2]);
    if (frame.is_prismatic) {
      store(x, placed[0]);
      store(y, placed[1]);
      store(origin + value * z, placed[3]);
      return;
    }
    const Lanes size = abs(value);
    const Lanes sin = sine_of_turns(copy_sign(min(size, 0.5F - size), value));
    const Lanes cos = sine_of_turns(0.25F - size);
    store(cos * x + sin * y, placed[0]);
    store(cos * y - sin * x, placed[1]);
    store(origin, placed[3]);
  }

  HWY_NOINLINE void place_sphere(int frame, int sphere) {
    store(turned(frame, model_.spheres[sphere].center) + triple(batch_.frames[frame][3]),
          batch_.centers[sphere]);
    batch_.has_center[sphere] = 1;
  }

  // For every point within `extent` of `point`.
  HWY_INLINE Lanes speed_from_joint(int number, const Triple& point, float extent) const {
    const CollisionModel::Frame& frame = model_.frames[number];
    Lanes lever = 1.0F;
    if (!frame.is_prismatic) {
      const auto& [x, y, z, origin] = batch_.frames[number];
      const Triple offset = point - triple(origin);
      lever = sqrt(square(inner(offset, triple(x))) + square(inner(offset, triple(y)))) + extent;
    }
    if (for_balls_) return square(frame.gear_in_ball * lever);
    return frame.gear * Lanes(batch_.rates[frame.variable]) * lever;
  }

  HWY_INLINE const Row& body_speed(int body, int joints) {
    if (batch_.has_speeds[body] == 0) bound_speeds(body);
    return batch_.speeds[model_.bodies[body].first_speed + joints];
  }

  HWY_NOINLINE void bound_speeds(int number) {
    const CollisionModel::Body& body = model_.bodies[number];
    const Triple point = triple(center(number, body.root));
    Row* row = &batch_.speeds[body.first_speed];
    Lanes sum = 0.0F;
    sum.store(*row);
    for (int frame = body.frame; frame > 0; frame = model_.frames[frame].parent) {
      sum = sum + speed_from_joint(frame, point, body.extent + body.lever_allowance);
      sum.store(*++row);
    }
    batch_.has_speeds[number] = 1;
  }

  const CollisionModel& model_;
  PoseBatch& batch_;
  bool for_balls_;
};

/// How far a point is outside each of an obstacle's three slabs.
template <class Number>
HWY_INLINE Triple beyond(const Slabs<Number>& slabs, const Triple& along) {
  return {along.x - min(max(along.x, slabs.low[0]), slabs.high[0]),
          along.y - min(max(along.y, slabs.low[1]), slabs.high[1]),
          along.z - min(max(along.z, slabs.low[2]), slabs.high[2])};
}

template <class Number>
HWY_INLINE Triple along_axes(const Slabs<Number>& slabs, const Triple& point) {
  return {inner(point, triple(slabs.axes[0])), inner(point, triple(slabs.axes[1])),
          inner(point, triple(slabs.axes[2]))};
}

HWY_INLINE Lanes squared_distance(const Obstacle& obstacle, const Triple& point) {
  const auto& axes = obstacle.axes;
  if (obstacle.kind == Obstacle::Kind::upright_box) {
    const Triple gap = beyond(obstacle, {axes[0][0] * point.x + axes[0][1] * point.y,
                                         axes[1][0] * point.x + axes[1][1] * point.y, point.z});
    return inner(gap, gap);
  }
  const Triple gap = beyond(obstacle, along_axes(obstacle, point));
  if (obstacle.kind == Obstacle::Kind::box) return inner(gap, gap);
  if (obstacle.kind == Obstacle::Kind::ball)
    return square(max(sqrt(inner(gap, gap)) - obstacle.radius, 0.0F));
  return square(max(sqrt(square(gap.x) + square(gap.y)) - obstacle.radius, 0.0F)) + square(gap.z);
}

}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
