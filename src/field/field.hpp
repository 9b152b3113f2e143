#pragma once

#include <span>
#include <string>

#include "bubblecover/geometry/box.hpp"

namespace bubblecover {

/// The distance to the nearest point that is not free, and 0 or less at such a point. Planning is
/// safe as long as a field never overestimates it. A field is immutable, and so thread-safe.
template <int Dim>
class Field {
 public:
  virtual ~Field() = default;

  /// Holds all free space. Samplers draw from it.
  virtual const Box<Dim>& bounds() const = 0;

  virtual double distance(const Point<Dim>& point) const = 0;

  /// The same for each of `points`. `out` has their size.
  virtual void distances(std::span<const Point<Dim>> points, std::span<double> out) const {
    for (std::size_t i = 0; i < points.size(); ++i) out[i] = distance(points[i]);
  }

  /// Bytes from which the same build can restore a field that is costly to fit. Empty for others.
  virtual std::string save() const { return {}; }

  /// `distance`, and the direction in which it grows fastest: about a unit vector, or zero where
  /// the field does not know it. It only guides the search, so safety never depends on it.
  virtual double distance_and_gradient(const Point<Dim>& point, Point<Dim>& gradient) const {
    gradient = Point<Dim>::filled(point.size(), 0);
    return distance(point);
  }

  /// The same for each of `points`. `out` and `gradients` have their size.
  virtual void distances_and_gradients(std::span<const Point<Dim>> points, std::span<double> out,
                                       std::span<Point<Dim>> gradients) const {
    for (std::size_t i = 0; i < points.size(); ++i)
      out[i] = distance_and_gradient(points[i], gradients[i]);
  }

  /// Above 1 if a call costs far more than a point, as for a network: about how many points cost as
  /// much as the call itself. Baselines then check an edge in batches of this size.
  virtual int preferred_batch() const { return 1; }

  /// `distance`, or a little less where that is much quicker to tell. A result of `margin` or less
  /// is always `distance` itself. `gradient` is as for `distance_and_gradient`, and may be null.
  virtual double quick_distance(const Point<Dim>& point, double /*margin*/,
                                Point<Dim>* gradient) const {
    return gradient != nullptr ? distance_and_gradient(point, *gradient) : distance(point);
  }

  /// Whether `distance` is above `margin`, which is all that a baseline asks.
  virtual bool has_clearance(const Point<Dim>& point, double margin) const {
    return distance(point) > margin;
  }
};

}  // namespace bubblecover
