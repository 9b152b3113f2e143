#include "bubblecover/metrics/reachable_area.hpp"

#include <algorithm>

#include "bubblecover/cover/detail/start_component.hpp"
#include "bubblecover/io/error.hpp"

namespace bubblecover {
namespace {

constexpr std::size_t leaf_size = 16;
constexpr std::size_t batch_size = 4096;
constexpr std::int64_t max_draws_per_point = 1000;

}  // namespace

// The points that no bubble has covered yet. Emptied nodes are skipped, so a whole cover costs
// about one visit of each point.
template <int Dim>
class FreeSample<Dim>::UncoveredPoints {
 public:
  explicit UncoveredPoints(const FreeSample& sample)
      : sample_(sample), covered_(sample.points_.size()), covered_below_(sample.boxes_.size()) {}

  void remove(const Bubble<Dim>& bubble) { remove(bubble, 1, 0, covered_.size()); }
  double covered_share() const {
    return static_cast<double>(covered_below_[1]) / static_cast<double>(covered_.size());
  }

 private:
  void remove(const Bubble<Dim>& bubble, std::size_t node, std::size_t first, std::size_t count) {
    if (covered_below_[node] == count) return;
    const Box<Dim>& box = sample_.boxes_[node];
    Point<Dim> nearest;
    for (int axis = 0; axis < Dim; ++axis) {
      nearest[axis] = std::clamp(bubble.center[axis], box.min[axis], box.max[axis]);
    }
    if (!holds(bubble, nearest)) return;
    if (count > leaf_size) {
      remove(bubble, 2 * node, first, count / 2);
      remove(bubble, 2 * node + 1, first + count / 2, count - count / 2);
      covered_below_[node] = covered_below_[2 * node] + covered_below_[2 * node + 1];
      return;
    }
    for (std::size_t i = first; i < first + count; ++i) {
      if (covered_[i] || !holds(bubble, sample_.points_[i])) continue;
      covered_[i] = true;
      ++covered_below_[node];
    }
  }

  static bool holds(const Bubble<Dim>& bubble, const Point<Dim>& point) {
    const Point<Dim> offset = point - bubble.center;
    return dot(offset, offset) <= bubble.radius * bubble.radius;
  }

  const FreeSample& sample_;
  std::vector<bool> covered_;
  std::vector<std::size_t> covered_below_;
};

template <int Dim>
FreeSample<Dim>::FreeSample(const Field<Dim>& exact, double robot_radius, int count,
                            Random& random) {
  std::int64_t draws = 0;
  std::vector<Point<Dim>> batch;
  std::vector<double> values;
  while (std::ssize(points_) < count) {
    batch.resize(std::min(count - points_.size(), batch_size));
    values.resize(batch.size());
    for (Point<Dim>& point : batch) point = random.point_in(exact.bounds());
    exact.distances(batch, values);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      if (++draws > max_draws_per_point * (std::ssize(points_) + 100))
        throw InputError("the robot fits in too little of the map to measure the reachable area");
      if (values[i] > robot_radius) points_.push_back(batch[i]);
    }
  }
  volume_ = exact.bounds().volume() * count / static_cast<double>(draws);
  build_tree(1, points_);
}

template <int Dim>
void FreeSample<Dim>::build_tree(std::size_t node, std::span<Point<Dim>> points) {
  auto box = Box<Dim>::empty();
  for (const Point<Dim>& point : points) box.include(point);
  boxes_.resize(std::max(boxes_.size(), node + 1));
  boxes_[node] = box;
  if (points.size() <= leaf_size) return;
  const Point<Dim> size = box.size();
  const auto axis = static_cast<int>(std::max_element(size.begin(), size.end()) - size.begin());
  const std::size_t half = points.size() / 2;
  std::nth_element(points.begin(), points.begin() + half, points.end(),
                   [axis](const Point<Dim>& a, const Point<Dim>& b) { return a[axis] < b[axis]; });
  build_tree(2 * node, points.first(half));
  build_tree(2 * node + 1, points.subspan(half));
}

template <int Dim>
std::vector<double> FreeSample<Dim>::reachable_share(const Cover<Dim>& cover,
                                                     std::span<const std::int64_t> added_in,
                                                     std::int64_t iterations,
                                                     std::int64_t every) const {
  if (cover.size() == 0) return {};
  UncoveredPoints uncovered(*this);
  BubbleIndex<Dim> joined;
  const auto join = [&](const Bubble<Dim>& bubble) {
    joined.add(bubble);
    uncovered.remove(bubble);
  };
  join(cover[0]);
  detail::StartComponent<Dim> component;
  std::vector<double> shares;
  std::size_t next = 2;
  for (std::int64_t until = 0; until < iterations + every; until += every) {
    for (; next < cover.size() && added_in[next] <= until; ++next) {
      component.insert(cover[next], joined, join);
    }
    shares.push_back(uncovered.covered_share());
  }
  return shares;
}

template class FreeSample<2>;
template class FreeSample<3>;

}  // namespace bubblecover
