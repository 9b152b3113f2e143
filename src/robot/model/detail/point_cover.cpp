#include "bubblecover/robot/model/detail/point_cover.hpp"

namespace bubblecover::detail {

PointCover::PointCover(const Solid& solid, double tolerance, double margin)
    : solid_(solid), tolerance_(tolerance), margin_(margin) {
  const Point<3> size = solid.box().size();
  axis_ = static_cast<int>(std::ranges::max_element(size) - size.begin());
}

std::vector<Ball<3>> PointCover::spheres() const {
  std::vector<Ball<3>> balls;
  balls.reserve(spheres_.size());
  // A little less, so that rounding cannot exceed the tolerance.
  for (const auto& [center, depth] : spheres_)
    balls.push_back({center, depth.value + 0.9999 * tolerance_});
  return balls;
}

template <class Visit>
void PointCover::for_each_sample_in(const Point<3>& center, double radius, Visit visit) {
  const auto along = [&](const Sample& sample) { return sample.point[axis_]; };
  const auto end = std::ranges::upper_bound(samples_, center[axis_] + radius, {}, along);
  for (auto each = std::ranges::lower_bound(samples_, center[axis_] - radius, {}, along);
       each < end; ++each) {
    const Point<3> gap = each->point - center;
    if (dot(gap, gap) <= radius * radius) visit(*each);
  }
}

void PointCover::count(const Sphere& sphere, int change) {
  for_each_sample_in(sphere.center, reach(sphere), [&](Sample& sample) {
    sample.spheres += change;
    if (sample.spheres == 0) uncovered_.push_back(&sample);
  });
}

void PointCover::recount() {
  uncovered_.clear();
  for (Sample& sample : samples_) sample.spheres = 0;
  for (const Sphere& sphere : spheres_) count(sphere, 1);
  for (Sample& sample : samples_) {
    if (sample.spheres == 0) uncovered_.push_back(&sample);
  }
}

void PointCover::drop_covered() {
  std::erase_if(uncovered_, [](const Sample* sample) { return sample->spheres > 0; });
}

void PointCover::add_points(std::span<const Point<3>> points) {
  for (const Point<3>& point : points) samples_.push_back({point});
  std::ranges::stable_sort(samples_, {}, [&](const Sample& sample) { return sample.point[axis_]; });
  recount();
}

// A random search. The sphere must not be counted at present.
PointCover::Sphere PointCover::improved(Sphere sphere, const Point<3>& target, int steps,
                                        bool must_cover_target) {
  std::vector<Sample> open;
  Ball<3> gathered{{}, -1};
  const auto score = [&](const Sphere& candidate) {
    const double radius = reach(candidate);
    if (radius <= 0 || (must_cover_target && distance(candidate.center, target) > radius))
      return -1.0;
    if (distance(candidate.center, gathered.center) + radius > gathered.radius) {
      gathered = {candidate.center, 1.25 * radius + tolerance_};
      open.clear();
      for_each_sample_in(gathered.center, gathered.radius, [&](const Sample& sample) {
        if (sample.spheres == 0) open.push_back(sample);
      });
    }
    std::int64_t weight = 0;
    for (const Sample& sample : open) {
      const Point<3> gap = sample.point - candidate.center;
      weight += dot(gap, gap) <= radius * radius ? sample.weight : 0;
    }
    return static_cast<double>(weight);
  };
  double best = score(sphere);
  for (int step = 0; step < steps; ++step) {
    const double fraction = random_.uniform();
    const double length = (0.02 + 0.6 * fraction * fraction * fraction) * reach(sphere);
    Point<3> direction = step % 4 == 0 ? sphere.depth.inward : random_.direction<3>();
    if (step % 4 == 1 && sphere.center != target)
      direction =
          (1 / distance(target, sphere.center)) * (target - sphere.center) + 0.3 * direction;
    // The best centres lie on ridges of the depth, which a step across them would leave.
    if (step % 2 == 1)
      direction = direction - dot(direction, sphere.depth.inward) * sphere.depth.inward;
    const Point<3> center = sphere.center + length * direction;
    const Sphere candidate{center, solid_.depth(center)};
    const double value = score(candidate);
    if (value < best || (value == best && reach(candidate) < reach(sphere))) continue;
    best = value;
    sphere = candidate;
  }
  return sphere;
}

void PointCover::repair_by_adding() {
  for (const Sample& sample : samples_) {
    if (sample.spheres > 0) continue;
    spheres_.push_back(
        improved({sample.point, solid_.depth(sample.point)}, sample.point, 80, true));
    count(spheres_.back(), 1);
  }
  uncovered_.clear();
}

std::size_t PointCover::move_spheres(std::size_t moves) {
  for (; moves > 0 && !uncovered_.empty(); --moves) {
    for (Sample* sample : uncovered_) ++sample->weight;
    const Point<3> target = uncovered_[random_.bits() % uncovered_.size()]->point;
    // One of the spheres that nearly cover it.
    Sphere* chosen = spheres_.data();
    double least = std::numeric_limits<double>::infinity();
    for (Sphere& sphere : spheres_) {
      const double gap = distance(sphere.center, target) - reach(sphere);
      if (gap >= least) continue;
      const double blurred = gap * random_.uniform(1, 4);
      if (blurred >= least) continue;
      least = blurred;
      chosen = &sphere;
    }
    count(*chosen, -1);
    *chosen = improved(*chosen, target, 12, false);
    count(*chosen, 1);
    drop_covered();
  }
  return moves;
}

void PointCover::repair_by_moving() {
  move_spheres(20 + 4 * std::min(spheres_.size(), uncovered_.size()));
}

void PointCover::remove_least_useful() {
  auto chosen = spheres_.begin();
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  // Among many spheres, a few random ones are compared.
  constexpr std::size_t most = 48;
  for (std::size_t i = 0; i < std::min(spheres_.size(), most); ++i) {
    const auto sphere =
        spheres_.begin() +
        static_cast<std::ptrdiff_t>(spheres_.size() > most ? random_.bits() % spheres_.size() : i);
    std::int64_t loss = 0;
    for_each_sample_in(sphere->center, reach(*sphere), [&](const Sample& sample) {
      loss += sample.spheres == 1 ? sample.weight : 0;
    });
    if (loss >= least) continue;
    least = loss;
    chosen = sphere;
  }
  count(*chosen, -1);
  spheres_.erase(chosen);
}

void PointCover::reduce(int moves_per_sphere) {
  // The cap bounds the time for shapes that need thousands of spheres.
  std::size_t moves = moves_per_sphere * std::min<std::size_t>(spheres_.size(), 500);
  std::vector<Sphere> best = spheres_;
  while (uncovered_.empty() && spheres_.size() > 1) {
    remove_least_useful();
    moves = move_spheres(moves);
    if (uncovered_.empty()) best = spheres_;
  }
  spheres_ = std::move(best);
  recount();
}

}  // namespace bubblecover::detail
