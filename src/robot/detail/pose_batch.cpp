#include "bubblecover/robot/detail/pose_batch.hpp"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bubblecover/robot/detail/pose_batch.cpp"
#include <hwy/foreach_target.h>

#include "bubblecover/robot/detail/kinematics-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {
namespace {

using Check = CollisionModel::Check;
using Sphere = CollisionModel::Sphere;

// Stands for any larger distance, so that no quotient overflows.
constexpr float max_distance = 1e9F;

// Descends the trees of spheres wherever an enclosing sphere does not prove all that is wanted.
class Measurement {
 public:
  Measurement(const CollisionModel& model, PoseBatch& batch, Measure what)
      : model_(model),
        batch_(batch),
        kinematics_(model, batch, what == Measure::balls),
        // A ball is only as large as its worst check allows, so the others need prove no more.
        wanted_(what == Measure::balls ? batch.reach : batch.wanted),
        in_use_((1U << static_cast<unsigned>(batch.count)) - 1),
        what_(what) {
    batch.reach = batch.wanted;
    batch.blocked = 0;
    batch.requests.clear();
  }

  void run(std::span<const int> checks) {
    const bool has_primitives = !model_.obstacles.each.empty();
    for (const int number : checks) {
      const bool is_pair = model_.checks[number].bodies[1] != Check::map;
      if (!is_pair && !has_primitives) continue;
      begin_check(number);
      if (is_pair ? measure_pair() : measure_primitives()) return;
    }
    if (!has_primitives) measure_field(checks);
  }

 private:
  // Below, a function that returns a bool says whether to stop.

  HWY_INLINE void begin_check(int number) {
    number_ = number;
    check_ = &model_.checks[number];
    if (what_ != Measure::poses) kinematics_.speed(*check_).store(speed_);
  }

  HWY_INLINE const CollisionModel::Body& body(int side) const {
    return model_.bodies[check_->bodies[side]];
  }
  HWY_INLINE Triple center(int side, int sphere) {
    return triple(kinematics_.center(check_->bodies[side], sphere));
  }
  HWY_INLINE float padded_radius(int sphere) const {
    return model_.spheres[sphere].radius + body(0).padding;
  }
  // The distance that proves all that is wanted, for spheres of this radius together.
  HWY_INLINE Lanes needed(float radius) const { return Lanes(speed_) * wanted_ + radius; }

  // For one leaf against the map, or for two against each other.
  HWY_INLINE bool record(const Lanes& clearance, std::array<int, 2> leaves) {
    if (const unsigned blocked = where_less(clearance, model_.min_clearance) & in_use_) {
      batch_.blocked |= blocked;
      batch_.blocking_check = number_;
      in_use_ &= ~blocked;
      if (what_ == Measure::motion || in_use_ == 0) return true;
    }
    if (what_ == Measure::poses) return false;
    if (where_less(clearance, Lanes(speed_) * batch_.reach) == 0) {
      batch_.falls_short[number_] = 1;
      return false;
    }
    Row own_speed;
    kinematics_.speed(*check_, leaves, own_speed);
    const Lanes reach = max(clearance, 0.0F) / own_speed;
    if (where_less(reach, wanted_) != 0) batch_.falls_short[number_] = 1;
    min(reach, batch_.reach).store(batch_.reach);
    return false;
  }

  HWY_INLINE bool measure_pair() { return visit_if_near({body(0).root, body(1).root}); }

  HWY_INLINE bool visit_if_near(std::array<int, 2> spheres) {
    const Sphere& first = model_.spheres[spheres[0]];
    const Sphere& second = model_.spheres[spheres[1]];
    const Triple apart = center(0, spheres[0]) - center(1, spheres[1]);
    const Lanes squared = inner(apart, apart);
    const float radii = first.radius + second.radius;
    if ((where_less(squared, square(needed(radii))) & in_use_) == 0) return false;
    if (first.children + second.children == 0) return record(sqrt(squared) - radii, spheres);
    const bool opens_first =
        second.children == 0 || (first.children > 0 && first.radius > second.radius);
    return visit_children(spheres, opens_first ? 0 : 1);
  }

  HWY_NOINLINE bool visit_children(std::array<int, 2> spheres, int side) {
    const Sphere& parent = model_.spheres[spheres[side]];
    for (int child = 0; child < parent.children; ++child) {
      const int sphere = parent.first_child + child;
      if (visit_if_near({side == 0 ? sphere : spheres[0], side == 0 ? spheres[1] : sphere}))
        return true;
    }
    return false;
  }

  // Lists the obstacles near one ball that holds the body in all poses, sixteen at a time.
  HWY_NOINLINE bool measure_primitives() {
    const int root = body(0).root;
    const Rows& centers = kinematics_.center(check_->bodies[0], root);
    const int lane = batch_.count / 2;
    const Triple middle{centers[0].lane[lane], centers[1].lane[lane], centers[2].lane[lane]};
    const Triple offset = triple(centers) - middle;
    const float radius =
        1.001F * largest(sqrt(inner(offset, offset)) + needed(padded_radius(root)));
    std::array<std::uint8_t, Obstacles::max_count> near;
    std::size_t count = 0;
    int first = 0;
    for (const Slabs<Row>& row : model_.obstacles.rows) {
      const Triple gap = beyond(row, along_axes(row, middle));
      unsigned bits = where_less(inner(gap, gap), square(Lanes(row.radius) + radius));
      for (; bits != 0; bits &= bits - 1) near[count++] = first + std::countr_zero(bits);
      first += Row::size;
    }
    return count > 0 && visit(root, {near.data(), count});
  }

  HWY_NOINLINE bool visit(int number, std::span<const std::uint8_t> obstacles) {
    const Sphere& sphere = model_.spheres[number];
    const Triple point = center(0, number);
    const Lanes limit = square(needed(padded_radius(number)));
    std::array<std::uint8_t, Obstacles::max_count> near;
    std::size_t count = 0;
    Lanes least = limit;
    for (const std::uint8_t obstacle : obstacles) {
      const Lanes squared = squared_distance(model_.obstacles.each[obstacle], point);
      near[count] = obstacle;
      count += (where_less(squared, limit) & in_use_) != 0 ? 1 : 0;
      least = min(least, squared);
    }
    if (count == 0) return false;
    if (sphere.children == 0) {
      const Lanes clearance = sqrt(least) - padded_radius(number);
      return record(if_less(least, limit, clearance, max_distance), {number, 0});
    }
    for (int child = 0; child < sphere.children; ++child) {
      if (visit(sphere.first_child + child, {near.data(), count})) return true;
    }
    return false;
  }

  // A field that wants batches gets a whole level of all trees in each call.
  HWY_NOINLINE void measure_field(std::span<const int> checks) {
    const bool in_batches = model_.world->preferred_batch() > 1;
    for (const int number : checks) {
      const auto [body, other] = model_.checks[number].bodies;
      if (other != Check::map) continue;
      if (in_batches) {
        batch_.requests.push_back({number, model_.bodies[body].root, in_use_});
      } else {
        begin_check(number);
        if (ask_singly(model_.bodies[body].root, in_use_)) return;
      }
    }
    while (!batch_.requests.empty() && !ask_in_one_call()) {
    }
  }

  Point<3> in_map(const Rows& centers, int lane) const {
    return model_.base +
           Point<3>{centers[0].lane[lane], centers[1].lane[lane], centers[2].lane[lane]};
  }

  // NaN counts as a collision.
  static float to_float(double distance) {
    return distance > 0 ? static_cast<float>(std::min<double>(distance, max_distance)) : 0;
  }

  HWY_NOINLINE bool ask_singly(int number, unsigned lanes) {
    const Sphere& sphere = model_.spheres[number];
    const Rows& centers = kinematics_.center(check_->bodies[0], number);
    Row limits;
    needed(padded_radius(number)).store(limits);
    Row distances;
    distances.lane.fill(max_distance);
    Ball<3> known;
    for (lanes &= in_use_; lanes != 0; lanes &= lanes - 1) {
      const int lane = std::countr_zero(lanes);
      const Point<3> point = in_map(centers, lane);
      // The ball that the last answer proved free often holds the next pose's sphere too.
      if (known.radius - distance(point, known.center) > limits.lane[lane]) continue;
      distances.lane[lane] =
          to_float(model_.world->quick_distance(point, limits.lane[lane], nullptr));
      known = {point, distances.lane[lane]};
    }
    const unsigned near = where_less(distances, limits);
    if (near == 0) return false;
    if (sphere.children == 0) return record(Lanes(distances) - padded_radius(number), {number, 0});
    for (int child = 0; child < sphere.children; ++child) {
      if (ask_singly(sphere.first_child + child, near)) return true;
    }
    return false;
  }

  // Answers the requests, and replaces them with those for the next level.
  bool ask_in_one_call() {
    batch_.points.clear();
    for (auto [check, sphere, lanes] : batch_.requests) {
      const Rows& centers = kinematics_.center(model_.checks[check].bodies[0], sphere);
      for (; lanes != 0; lanes &= lanes - 1)
        batch_.points.push_back(in_map(centers, std::countr_zero(lanes)));
    }
    batch_.distances.resize(batch_.points.size());
    model_.world->distances(batch_.points, batch_.distances);
    const auto answered = std::ssize(batch_.requests);
    const double* answer = batch_.distances.data();
    for (std::ptrdiff_t i = 0; i < answered; ++i) {
      if (use_answers(batch_.requests[i], answer)) return true;
    }
    batch_.requests.erase(batch_.requests.begin(), batch_.requests.begin() + answered);
    return false;
  }

  bool use_answers(PoseBatch::Request request, const double*& answer) {
    Row distances;
    distances.lane.fill(max_distance);
    for (unsigned lanes = request.lanes; lanes != 0; lanes &= lanes - 1)
      distances.lane[std::countr_zero(lanes)] = to_float(*answer++);
    begin_check(request.check);
    const Sphere& sphere = model_.spheres[request.sphere];
    const float radius = padded_radius(request.sphere);
    const unsigned near = where_less(distances, needed(radius)) & request.lanes;
    if (near == 0) return false;
    if (sphere.children == 0) return record(Lanes(distances) - radius, {request.sphere, 0});
    for (int child = 0; child < sphere.children; ++child)
      batch_.requests.push_back({request.check, sphere.first_child + child, near});
    return false;
  }

  const CollisionModel& model_;
  PoseBatch& batch_;
  Kinematics kinematics_;
  const Row& wanted_;
  /// The lanes that are in use and not yet found blocked.
  unsigned in_use_;
  Measure what_;
  /// The check in progress, and the bound on the speed of all its spheres.
  int number_ = 0;
  const Check* check_ = nullptr;
  Row speed_{};
};

void measure(const CollisionModel& model, std::span<const int> checks, Measure what,
             PoseBatch& batch) {
  Measurement(model, batch, what).run(checks);
}

}  // namespace
}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bubblecover::detail {

HWY_EXPORT(measure);

void PoseBatch::prepare(const CollisionModel& model) {
  values.resize(model.variables);
  rates.resize(model.variables);
  falls_short.resize(model.checks.size());
  frames.resize(model.frames.size());
  centers.resize(model.spheres.size());
  has_center.resize(model.spheres.size());
  speeds.resize(model.speed_rows);
  has_speeds.resize(model.bodies.size());
  for (int axis = 0; axis < 3; ++axis) frames[0][axis][axis].lane.fill(1);
}

void measure_poses(const CollisionModel& model, std::span<const int> checks, Measure what,
                   PoseBatch& batch) {
  HWY_DYNAMIC_DISPATCH(measure)(model, checks, what, batch);
}

}  // namespace bubblecover::detail
#endif
