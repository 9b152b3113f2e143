#include "corridors.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>

#include <nlohmann/json.hpp>

#include "bubblecover/geometry/random.hpp"

namespace bubblecover::testing {
namespace {

using Point = std::vector<double>;

constexpr double tiny_radius = 1e-6;

class RandomWalk {
 public:
  RandomWalk(std::uint64_t seed, int dimension) : random_(seed), heading_(dimension) {}

  double uniform(double low, double high) { return random_.uniform(low, high); }

  double log_uniform(double low, double high) {
    return std::exp(uniform(std::log(low), std::log(high)));
  }

  /// Turns a little, then goes `length` from `from`.
  Point step(Point from, double length) {
    for (double& x : heading_) x += uniform(-0.9, 0.9);
    const double size =
        std::sqrt(std::inner_product(heading_.begin(), heading_.end(), heading_.begin(), 0.0));
    for (std::size_t i = 0; i < from.size(); ++i) {
      heading_[i] /= size;
      from[i] += length * heading_[i];
    }
    return from;
  }

 private:
  Random random_;
  Point heading_;
};

double next_radius(RandomWalk& walk, double radius, CorridorKind kind) {
  if (kind == CorridorKind::tiny_ends && radius < 0.15) return radius * walk.uniform(0.6, 2);
  if (kind != CorridorKind::uneven) return walk.log_uniform(0.15, 2);
  if (walk.uniform(0, 1) < 0.3) return radius;
  const double ratio = walk.log_uniform(100, 1000);
  return radius > 0.1 ? radius / ratio : radius * ratio;
}

double next_distance(RandomWalk& walk, double radius, double next, CorridorKind kind) {
  const double smaller = std::min(radius, next);
  switch (kind) {
    case CorridorKind::thin:
      return radius + next - smaller * walk.log_uniform(1e-3, 1e-2);
    case CorridorKind::on_boundary:
    case CorridorKind::tiny_ends:
      return radius;
    case CorridorKind::crowded:
      return smaller * walk.uniform(0, 0.7);
    case CorridorKind::nested:
      if (walk.uniform(0, 1) < 0.5) {
        return std::abs(radius - next) * std::clamp(walk.uniform(-0.2, 1.2), 0.0, 1.0);
      }
      [[fallthrough]];
    default:
      return radius + next - smaller * walk.uniform(0.1, 1.2);
  }
}

void append(Corridor& corridor, const Point& center, double radius) {
  corridor.centers.insert(corridor.centers.end(), center.begin(), center.end());
  corridor.radii.push_back(radius);
  corridor.durations.push_back(radius);
}

Point end_point(RandomWalk& walk, const Point& center, double radius, CorridorKind kind) {
  if (kind == CorridorKind::tiny_ends) return center;
  const bool on_boundary = kind == CorridorKind::on_boundary || kind == CorridorKind::mixed;
  return walk.step(center, on_boundary ? radius : radius * std::max(0.0, walk.uniform(-1, 1)));
}

}  // namespace

const std::vector<ReferenceCorridor>& reference_corridors() {
  static const auto corridors = [] {
    std::ifstream file(BUBBLECOVER_SOURCE_DIR "/tests/data/corridors.json");
    std::vector<ReferenceCorridor> all;
    for (const auto& entry : nlohmann::json::parse(file)) {
      auto& [corridor, optimum] = all.emplace_back();
      entry.at("start").get_to(corridor.start);
      entry.at("goal").get_to(corridor.goal);
      entry.at("radii").get_to(corridor.radii);
      entry.at("durations").get_to(corridor.durations);
      for (const auto& center : entry.at("centers")) {
        for (const double x : center) corridor.centers.push_back(x);
      }
      optimum = {{Objective::length, entry.at("length")},
                 {Objective::jerk, entry.at("jerk")},
                 {Objective::snap, entry.at("snap")}};
    }
    return all;
  }();
  return corridors;
}

Corridor random_corridor(std::uint64_t seed, int dimension, int bubbles, CorridorKind kind) {
  RandomWalk walk(seed, dimension);
  Point center(dimension);
  double radius = kind == CorridorKind::tiny_ends ? tiny_radius : walk.log_uniform(0.15, 2);
  Corridor corridor;
  corridor.start = end_point(walk, center, radius, kind);
  append(corridor, center, radius);

  const int outward = kind == CorridorKind::round_trip ? (bubbles + 1) / 2 : bubbles;
  for (int bubble = 1; bubble < outward; ++bubble) {
    if (kind == CorridorKind::tiny_ends && bubble == bubbles - 1) {
      const double outside = radius + tiny_radius * walk.uniform(0.1, 0.7);
      center = walk.step(center, walk.uniform(0, 1) < 0.5 ? outside : radius * walk.uniform(0, 1));
      append(corridor, center, tiny_radius);
      break;
    }
    const CorridorKind link =
        kind == CorridorKind::mixed ? static_cast<CorridorKind>(walk.uniform(0, 6)) : kind;
    const double next = next_radius(walk, radius, link);
    center = walk.step(center, next_distance(walk, radius, next, link));
    radius = next;
    append(corridor, center, radius);
  }
  for (int bubble = bubbles - outward - 1; bubble >= 0; --bubble) {
    const auto first = corridor.centers.begin() + bubble * dimension;
    append(corridor, Point(first, first + dimension), corridor.radii[bubble]);
  }
  corridor.goal =
      kind == CorridorKind::round_trip ? corridor.start : end_point(walk, center, radius, kind);
  return corridor;
}

Corridor nth_corridor(int index) {
  constexpr std::array dimensions{2, 3, 2, 3, 2, 3, 1, 2, 3, 5};
  return random_corridor(index, dimensions[index % 10], 1 + index * 7 % 31,
                         static_cast<CorridorKind>(index % kind_count));
}

Corridor transformed(Corridor corridor, double scale, double shift) {
  for (auto* points : {&corridor.start, &corridor.goal, &corridor.centers}) {
    for (double& x : *points) x = scale * x + shift;
  }
  for (auto* sizes : {&corridor.radii, &corridor.durations}) {
    for (double& x : *sizes) x *= scale;
  }
  return corridor;
}

TrajectoryOptions options_for(Objective objective, std::optional<int> order,
                              std::optional<int> continuity) {
  return {.objective = objective, .order = order, .continuity = continuity};
}

}  // namespace bubblecover::testing
