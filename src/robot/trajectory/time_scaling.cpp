#include "bubblecover/robot/trajectory/time_scaling.hpp"

#include <algorithm>
#include <cmath>

namespace bubblecover::timing {
namespace {

constexpr double intervals_per_path = 128;
constexpr double least_intervals_per_piece = 8;
// Where the path does not move, no limit bounds the speed of its parameter.
constexpr double greatest_squared_speed = 1e8;

// The limits at the middle of an interval, as constraints on the squared speeds x and y of the
// path's parameter at the interval's ends. Raising one never forces the other down, so one pass in
// each direction finds the greatest of all.
class SpeedConstraints {
 public:
  SpeedConstraints(const Pose& tangent, const Pose& curvature, double length,
                   const RateLimits& limits) {
    const double ratio = limits.velocity.ratio(tangent);
    both_ = std::min(greatest_squared_speed, 1 / (ratio * ratio));
    rows_.reserve(tangent.size());
    for (int joint = 0; joint < tangent.size(); ++joint)
      add(tangent[joint] / length, curvature[joint], limits.acceleration.by_joint[joint]);
    if (std::isfinite(limits.acceleration.norm))
      add_norm(tangent, curvature, length, limits.acceleration.norm);
  }

  // The greatest x from which some y up to `greatest_last` can be reached.
  double greatest_first(double greatest_last) const {
    double x = both_;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Row& a = rows_[i];
      x = std::min(x, (1 + a.last * std::min(greatest_last, both_)) / a.first);
      for (const Row& b : std::span(rows_).first(i)) {
        // Beyond some x, the values of y that two rows allow have nothing in common.
        const double divergence = std::abs(a.first * b.last - a.last * b.first);
        if (x * divergence > a.last + b.last) x = (a.last + b.last) / divergence;
      }
    }
    return x;
  }

  double greatest_last(double first) const {
    double y = both_;
    for (const Row& row : rows_) y = std::min(y, (1 + row.first * first) / row.last);
    return y;
  }

 private:
  // |last * y - first * x| <= 1, with positive factors.
  struct Row {
    double first;
    double last;
  };

  // The acceleration is slope * (y - x) / 2 + curvature * (x + y) / 2.
  void add(double slope, double curvature, double limit) {
    if (std::abs(slope) > std::abs(curvature)) {
      rows_.push_back(
          {std::abs(curvature - slope) / (2 * limit), std::abs(curvature + slope) / (2 * limit)});
    } else {
      both_ = std::min(both_, limit / std::abs(curvature));
    }
  }

  // A regular polygon of 16 sides within the circle of tangential and normal accelerations.
  void add_norm(const Pose& tangent, const Pose& curvature, double length, double limit) {
    // The cosines of 1, 3, 5 and 7 times pi / 16.
    constexpr std::array cosines{0.9807852804, 0.8314696123, 0.5555702330, 0.1950903220};
    const double speed = norm(tangent);
    const double along = speed > 0 ? dot(tangent, curvature) / speed : 0;
    const double across = std::sqrt(std::max(dot(curvature, curvature) - along * along, 0.0));
    for (std::size_t side = 0; side < cosines.size(); ++side) {
      for (const double sine : {cosines[3 - side], -cosines[3 - side]}) {
        add(cosines[side] * speed / length, cosines[side] * along + sine * across,
            cosines[0] * limit);
      }
    }
  }

  double both_;
  std::vector<Row> rows_;
};

}  // namespace

TimeScaling::TimeScaling(const std::vector<PathPiece>& path, const RateLimits& limits)
    : path_(path) {
  double total = 0;
  for (const PathPiece& piece : path) total += piece.length;
  std::vector<SpeedConstraints> constraints;
  auto tangent = Pose::filled(static_cast<int>(limits.velocity.by_joint.size()), 0);
  Pose curvature = tangent;
  for (std::size_t index = 0; index < path.size(); ++index) {
    const PathPiece& piece = path[index];
    const double count =
        std::max(least_intervals_per_piece, std::ceil(intervals_per_path * piece.length / total));
    for (int i = 0; i < count; ++i) {
      intervals_.push_back({index, i / count, piece.length / count});
      piece.evaluate((i + 0.5) / count, 1, tangent);
      piece.evaluate((i + 0.5) / count, 2, curvature);
      constraints.emplace_back(tangent, curvature, piece.length / count, limits);
    }
  }

  std::vector<double> squared(intervals_.size() + 1);
  for (std::size_t i = intervals_.size() - 1; i > 0; --i)
    squared[i] = constraints[i].greatest_first(squared[i + 1]);
  for (std::size_t i = 0; i < intervals_.size(); ++i) {
    squared[i + 1] = std::min(squared[i + 1], constraints[i].greatest_last(squared[i]));
    intervals_[i].first_speed = std::sqrt(squared[i]);
    intervals_[i].last_speed = std::sqrt(squared[i + 1]);
    duration_ += intervals_[i].seconds();
  }
}

MotionSamples TimeScaling::sample(int steps) const {
  const std::size_t joints = path_.front().points.size() / 4;
  MotionSamples samples{std::vector<double>((steps + 1) * joints), {}};
  auto interval = intervals_.begin();
  double began = 0;
  for (int step = 0; step < steps; ++step) {
    const double time = duration_ * step / steps;
    for (; time > began + interval->seconds() && interval + 1 != intervals_.end(); ++interval)
      began += interval->seconds();
    const double elapsed = time - began;
    const double gained =
        (interval->last_speed - interval->first_speed) * elapsed / interval->seconds();
    const double covered = (interval->first_speed + gained / 2) * elapsed;
    const PathPiece& piece = path_[interval->piece];
    piece.evaluate(interval->first_fraction + covered / piece.length, 0,
                   std::span(samples.poses).subspan(step * joints, joints));
    samples.pieces.push_back(interval->piece);
  }
  std::ranges::copy(std::span(path_.back().points).last(joints), &samples.poses[steps * joints]);
  samples.pieces.push_back(path_.size() - 1);
  return samples;
}

}  // namespace bubblecover::timing
