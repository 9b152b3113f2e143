#include "bubblecover/cover/reusable/boundary_probes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace bubblecover::detail {
namespace {

constexpr double half_face_angle = std::numbers::pi / 4;
// The projection stretches a block by no more than this.
constexpr double max_stretch = 1.3;
// In many dimensions the grid has more cells than could ever be looked at.
constexpr double max_cells_on_axis = 1e9;
// Only this many of the largest caps are tested for holding others.
constexpr std::size_t max_outer_caps = 6;

// Cells on each axis, relative to 2D. Beyond 3D a fine grid would spend any budget on one bubble.
double density(int axes) {
  if (axes <= 2) return 1;
  return axes == 3 ? std::numbers::sqrt2 : 0.3;
}

// About tan(x pi / 4), which makes the cells equal in angle.
double equal_angle(double x) { return x * (0.77 + 0.23 * x * x); }

}  // namespace

template <int Dim>
std::span<const Point<Dim>> BoundaryProbes<Dim>::list(const Cover<Dim>& cover, std::uint32_t number,
                                                      std::span<const std::uint32_t> neighbours,
                                                      double reach, std::size_t limit) {
  bubble_ = cover[number];
  limit_ = limit;
  points_.clear();
  is_enclosed_ = true;
  list_caps(cover, neighbours);
  drop_nested_caps();
  if (!caps_.empty() && caps_.front().cosine == -1) return {};
  const int axes = bubble_.center.size();
  const double cells = std::clamp(
      std::ceil(half_face_angle * density(axes) * bubble_.radius / reach), 1.0, max_cells_on_axis);
  cell_size_ = 2 / cells;
  direction_ = bubble_.center;
  for (int face = 0; face < 2 * axes; ++face) {
    face_axis_ = face / 2;
    face_side_ = face % 2 == 0 ? 1 : -1;
    low_.assign(axes, 0);
    high_.assign(axes, static_cast<std::int64_t>(cells));
    high_[face_axis_] = 0;
    visit_block(0);
  }
  return points_;
}

template <int Dim>
void BoundaryProbes<Dim>::list_caps(const Cover<Dim>& cover,
                                    std::span<const std::uint32_t> neighbours) {
  caps_.clear();
  const auto& [center, radius] = bubble_;
  for (const std::uint32_t neighbour : neighbours) {
    const Bubble<Dim> other = cover[neighbour];
    const double gap = distance(other.center, center);
    if (gap + other.radius <= radius) continue;
    const double inverse = 1 / std::max(gap, 1e-300);
    const double along = (gap * gap + radius * radius - other.radius * other.radius) * inverse / 2;
    const double cosine = std::clamp(along / radius, -1.0, 1.0);
    caps_.push_back(
        {inverse * (other.center - center), cosine, std::sqrt(1 - cosine * cosine), neighbour});
  }
}

// Along a corridor, the caps of the two nearest neighbours hold nearly all the others.
template <int Dim>
void BoundaryProbes<Dim>::drop_nested_caps() {
  const auto by_size = [](const Cap& cap) { return std::pair(cap.cosine, cap.number); };
  for (std::size_t first = 0; first < std::min(caps_.size(), max_outer_caps); ++first) {
    const auto rest = caps_.begin() + first;
    std::iter_swap(rest, std::ranges::min_element(rest, caps_.end(), {}, by_size));
    const auto is_nested = [&outer = *rest](const Cap& cap) {
      return dot(cap.axis, outer.axis) >= outer.cosine * cap.cosine + outer.sine * cap.sine;
    };
    caps_.erase(std::remove_if(rest + 1, caps_.end(), is_nested), caps_.end());
  }
}

template <int Dim>
void BoundaryProbes<Dim>::aim_at_block() {
  for (int axis = 0; axis < direction_.size(); ++axis) {
    const double middle = static_cast<double>(low_[axis] + high_[axis]) * cell_size_ / 2 - 1;
    direction_[axis] = axis == face_axis_ ? face_side_ : equal_angle(middle);
  }
  const double inverse = 1 / norm(direction_);
  for (double& value : direction_) value *= inverse;
}

// Appends those of the caps from `first_cap` on that come within `angle` of the direction. False if
// one of them holds all that is within that angle.
template <int Dim>
bool BoundaryProbes<Dim>::filter_caps(std::size_t first_cap, double angle) {
  // The cosine and the sine of an angle that is no smaller.
  const double cosine = std::max(1 - angle * angle / 2, -1.0);
  const double sine = std::sqrt(1 - cosine * cosine);
  for (std::size_t i = first_cap, end = caps_.size(); i < end; ++i) {
    const Cap& cap = caps_[i];
    const double along = dot(direction_, cap.axis);
    if (cap.cosine < cosine && along > cap.cosine * cosine + cap.sine * sine) return false;
    if (cap.cosine < -cosine || along > cap.cosine * cosine - cap.sine * sine) caps_.push_back(cap);
  }
  return true;
}

template <int Dim>
void BoundaryProbes<Dim>::visit_block(std::size_t first_cap) {
  if (points_.size() >= limit_) return;
  int widest = 0;
  double squared_diagonal = 0;
  for (int axis = 0; axis < direction_.size(); ++axis) {
    const auto width = static_cast<double>(high_[axis] - low_[axis]);
    squared_diagonal += width * width;
    if (high_[axis] - low_[axis] > high_[widest] - low_[widest]) widest = axis;
  }
  const std::int64_t low = low_[widest];
  const std::int64_t high = high_[widest];
  const bool is_one_cell = high - low <= 1;
  const std::size_t own_caps = caps_.size();
  if (is_one_cell || first_cap < own_caps) aim_at_block();
  const double angle_per_cell = max_stretch * half_face_angle * cell_size_;
  if (first_cap == own_caps ||
      filter_caps(first_cap, angle_per_cell * std::sqrt(squared_diagonal) / 2)) {
    if (is_one_cell) {
      is_enclosed_ = false;
      const auto holds = [&](const Cap& cap) { return dot(direction_, cap.axis) > cap.cosine; };
      if (std::ranges::none_of(std::span(caps_).subspan(own_caps), holds))
        points_.push_back(bubble_.center + bubble_.radius * direction_);
    } else {
      high_[widest] = (low + high) / 2;
      visit_block(own_caps);
      low_[widest] = std::exchange(high_[widest], high);
      visit_block(own_caps);
      low_[widest] = low;
    }
  }
  caps_.erase(caps_.begin() + own_caps, caps_.end());
}

template class BoundaryProbes<2>;
template class BoundaryProbes<3>;
template class BoundaryProbes<any_dimension>;

}  // namespace bubblecover::detail
