#include "bubblecover/cover/directions.hpp"

#include <cmath>
#include <numbers>
#include "bubblecover/geometry/portable_math.hpp"

namespace bubblecover {
namespace {

template <int Dim>
Point<Dim> pattern_direction(int dimension, int index, int count) {
  constexpr double turn = 2 * std::numbers::pi;
  if (dimension == 2)
    return {portable::cos(turn * index / count), portable::sin(turn * index / count)};
  if (dimension == 3) {
    const double z = 1 - (2.0 * index + 1) / count;
    const double ring = std::sqrt(1 - z * z);
    const double angle = turn * index / std::numbers::phi;
    return {ring * portable::cos(angle), ring * portable::sin(angle), z};
  }
  if (index >= 2 * dimension) return Random(index).direction<Dim>(dimension);
  auto along_axis = Point<Dim>::filled(dimension, 0);
  along_axis[index / 2] = index % 2 == 0 ? 1 : -1;
  return along_axis;
}

// Gram-Schmidt on random directions gives a uniformly random orthonormal frame.
template <int Dim>
void draw_frame(std::vector<Point<Dim>>& frame, Random& random) {
  for (std::size_t axis = 0; axis < frame.size();) {
    Point<Dim> rest = random.direction<Dim>(static_cast<int>(frame.size()));
    for (std::size_t earlier = 0; earlier < axis; ++earlier) {
      rest = rest - dot(rest, frame[earlier]) * frame[earlier];
    }
    // Normalising a short remainder would magnify its rounding error, so it is drawn again.
    if (const double length = norm(rest); length > 0.1) frame[axis++] = (1 / length) * rest;
  }
}

}  // namespace

template <int Dim>
Directions<Dim>::Directions(int dimension, int count, Spread spread)
    : spread_(spread), pattern_(count), drawn_(count), frame_(dimension) {
  for (int i = 0; i < count; ++i) pattern_[i] = pattern_direction<Dim>(dimension, i, count);
}

template <int Dim>
std::span<const Point<Dim>> Directions<Dim>::next(Random& random) {
  if (spread_ == Spread::fixed) return pattern_;
  if (spread_ == Spread::random) {
    for (Point<Dim>& direction : drawn_) direction = random.direction<Dim>(pattern_[0].size());
    return drawn_;
  }
  draw_frame(frame_, random);
  for (std::size_t i = 0; i < pattern_.size(); ++i) {
    drawn_[i] = pattern_[i][0] * frame_[0];
    for (int axis = 1; axis < pattern_[i].size(); ++axis) {
      drawn_[i] = drawn_[i] + pattern_[i][axis] * frame_[axis];
    }
  }
  return drawn_;
}

template class Directions<2>;
template class Directions<3>;
template class Directions<any_dimension>;

}  // namespace bubblecover
