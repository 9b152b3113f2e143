#include "bubblecover/robot/lipschitz_field.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "bubblecover/geometry/random.hpp"
#include "bubblecover/io/error.hpp"

namespace bubblecover {
namespace {

// A share of the bounds' shortest side. Over such a step, rounding changes a slope by far less than
// `slope_tolerance`.
constexpr double shortest_step = 1e-5;
constexpr double slope_tolerance = 1e-6;

template <int Dim>
class SmallestRadius final : public Field<Dim> {
 public:
  SmallestRadius(Box<Dim> bounds, std::vector<LipschitzConstraint<Dim>> constraints)
      : bounds_(std::move(bounds)), constraints_(std::move(constraints)) {}

  const Box<Dim>& bounds() const override { return bounds_; }

  double distance(const Point<Dim>& point) const override {
    double least = bounds_.depth(point);
    for (const LipschitzConstraint<Dim>& constraint : constraints_) {
      if (least == 0) break;
      const double radius = constraint.value(point) / constraint.constant;
      least = radius > 0 ? std::min(least, radius) : 0;
    }
    return least;
  }

 private:
  Box<Dim> bounds_;
  std::vector<LipschitzConstraint<Dim>> constraints_;
};

// Looks for two points between which a constraint is steeper than its stated constant.
template <int Dim>
class SlopeSearch {
 public:
  SlopeSearch(const Box<Dim>& bounds, const LipschitzConstraint<Dim>& constraint)
      : bounds_(bounds), constraint_(constraint), size_(std::ranges::min(bounds.size())) {}

  // In many dimensions the slope in a random direction is small, so this follows the gradient.
  void check_gradient(const Point<Dim>& point) {
    const double value = constraint_.value(point);
    Point<Dim> gradient = point;
    for (int axis = 0; axis < point.size(); ++axis) {
      Point<Dim> beside = point;
      beside[axis] += shortest_step * size_;
      gradient[axis] = rise_to(point, value, beside);
    }
    if (!(norm(gradient) > 0)) return;
    for (const double step : {shortest_step, 1e-2})
      rise_to(point, value, point + (step * size_ / norm(gradient)) * gradient);
  }

  // Bisects towards the larger change, since a discontinuity shows only between nearby points on
  // either side of it.
  void check_for_jump(Point<Dim> a, Point<Dim> b) {
    double at_a = constraint_.value(a);
    double rise = rise_to(a, at_a, b);
    while (distance(a, b) > shortest_step * size_) {
      const Point<Dim> middle = 0.5 * (a + b);
      const double first = rise_to(a, at_a, middle);
      if (std::abs(first) >= std::abs(rise - first)) {
        b = middle;
        rise = first;
      } else {
        a = middle;
        at_a = constraint_.value(a);
        rise -= first;
      }
    }
  }

  void add_warning(std::vector<std::string>& warnings) const {
    if (slope_ <= constraint_.constant * (1 + slope_tolerance)) return;
    warnings.push_back(fmt::format(
        "the constraint \"{}\" states a Lipschitz constant of {:g}, but has a slope of {:.7g} from "
        "({:.9g}) to ({:.9g}), so its bubbles may not be safe",
        constraint_.name, constraint_.constant, slope_, fmt::join(from_, ", "),
        fmt::join(to_, ", ")));
  }

 private:
  // The change in value from `from` to `to`, whose slope is recorded if it is the steepest yet. 0
  // if `to` is out of bounds, where the function may be undefined.
  double rise_to(const Point<Dim>& from, double value, const Point<Dim>& to) {
    if (bounds_.depth(to) == 0) return 0;
    const double rise = constraint_.value(to) - value;
    if (const double slope = std::abs(rise) / distance(from, to); slope > slope_) {
      slope_ = slope;
      from_ = from;
      to_ = to;
    }
    return rise;
  }

  const Box<Dim>& bounds_;
  const LipschitzConstraint<Dim>& constraint_;
  double size_;
  double slope_ = 0;
  Point<Dim> from_;
  Point<Dim> to_;
};

}  // namespace

template <int Dim>
LipschitzField<Dim> make_lipschitz_field(const Box<Dim>& bounds,
                                         std::vector<LipschitzConstraint<Dim>> constraints,
                                         int samples) {
  const auto is_positive = [](double x) { return x > 0 && std::isfinite(x); };
  if (bounds.dimension() < 1 || bounds.max.size() != bounds.dimension() ||
      !std::ranges::all_of(bounds.size(), is_positive)) {
    throw InputError("a Lipschitz field's bounds must be finite, with max above min on every axis");
  }
  constexpr int samples_per_line = 16;
  std::vector<std::string> warnings;
  for (const LipschitzConstraint<Dim>& constraint : constraints) {
    if (!constraint.value || !is_positive(constraint.constant)) {
      throw InputError(fmt::format(
          "the constraint \"{}\" must have a function, and a finite Lipschitz constant above 0",
          constraint.name));
    }
    Random random(0);
    SlopeSearch<Dim> search(bounds, constraint);
    for (int sample = 0; sample < samples; ++sample) {
      const Point<Dim> point = random.point_in(bounds);
      search.check_gradient(point);
      if (sample % samples_per_line == 0) search.check_for_jump(point, random.point_in(bounds));
    }
    search.add_warning(warnings);
  }
  return {std::make_shared<SmallestRadius<Dim>>(bounds, std::move(constraints)),
          std::move(warnings)};
}

template LipschitzField<2> make_lipschitz_field(const Box<2>&, std::vector<LipschitzConstraint<2>>,
                                                int);
template LipschitzField<3> make_lipschitz_field(const Box<3>&, std::vector<LipschitzConstraint<3>>,
                                                int);
template LipschitzField<any_dimension> make_lipschitz_field(
    const Box<any_dimension>&, std::vector<LipschitzConstraint<any_dimension>>, int);

}  // namespace bubblecover
