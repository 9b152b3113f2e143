#include "audit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace bubblecover::testing {
namespace {

using Values = std::vector<long double>;

/// The Bernstein coefficients of one coordinate's derivative in real time.
Values coefficients(const Trajectory& trajectory, std::size_t segment, int axis, int derivative) {
  Values values;
  for (int k = 0; k <= trajectory.order; ++k) {
    values.push_back(trajectory.segment(segment)[k * trajectory.dimension + axis]);
  }
  for (int degree = trajectory.order; degree > trajectory.order - derivative; --degree) {
    for (int k = 0; k < degree; ++k) {
      values[k] = degree * (values[k + 1] - values[k]) / trajectory.durations[segment];
    }
    values.pop_back();
  }
  return values;
}

/// How far rounding the segment's control points can move its derivative.
double rounding_error(const Corridor& corridor, const Trajectory& trajectory, std::size_t segment,
                      int derivative) {
  double size = 0;
  for (const double x : trajectory.segment(segment)) size = std::max(size, std::abs(x));
  const bool one_each = trajectory.segments() == corridor.radii.size();
  const double radius = one_each ? corridor.radii[segment] : std::ranges::max(corridor.radii);
  double error = std::numeric_limits<double>::epsilon() * (size + radius);
  for (int d = 0; d < derivative; ++d) {
    error *= 2 * (trajectory.order - d) / trajectory.durations[segment];
  }
  return error;
}

long double choose(int n, int k) { return k == 0 ? 1 : choose(n - 1, k - 1) * n / k; }

long double mean_square(const Values& values) {
  const int degree = static_cast<int>(values.size()) - 1;
  long double sum = 0;
  for (int i = 0; i <= degree; ++i) {
    for (int j = 0; j <= degree; ++j) {
      sum +=
          values[i] * values[j] * choose(degree, i) * choose(degree, j) / choose(2 * degree, i + j);
    }
  }
  return sum / (2 * degree + 1);
}

double value_at(Values values, long double fraction) {
  for (; values.size() > 1; values.pop_back()) {
    for (std::size_t k = 0; k + 1 < values.size(); ++k) {
      values[k] += fraction * (values[k + 1] - values[k]);
    }
  }
  return static_cast<double>(values[0]);
}

double separation(std::span<const double> a, const double* b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return std::sqrt(sum);
}

double end_value(const std::array<std::vector<double>, 3>& state, int derivative, int axis) {
  return derivative > 2 || state[derivative].empty() ? 0 : state[derivative][axis];
}

bool segment_inside(const Corridor& corridor, std::size_t bubble, const Trajectory& trajectory,
                    std::size_t segment) {
  const int dimension = corridor.dimension();
  for (int k = 0; k <= trajectory.order; ++k) {
    const auto point = trajectory.segment(segment).subspan(k * dimension, dimension);
    if (std::ranges::equal(point, corridor.start) && bubble == 0) continue;
    if (std::ranges::equal(point, corridor.goal) && bubble + 1 == corridor.radii.size()) continue;
    if (!(separation(point, &corridor.centers[bubble * dimension]) <= corridor.radii[bubble]))
      return false;
  }
  return true;
}

Jump derivative_jump(const Corridor& corridor, const Trajectory& trajectory, int derivative,
                     const TrajectoryOptions& ends) {
  Jump worst;
  double peak = std::numeric_limits<double>::min();
  const auto compare = [&](long double before, long double after, double rounding) {
    const auto jump = static_cast<double>(std::abs(after - before));
    worst = {std::max(worst.relative, jump), std::max(worst.roundings, jump / rounding)};
  };
  for (int axis = 0; axis < trajectory.dimension; ++axis) {
    long double before = end_value(
        {corridor.start, ends.initial_velocity, ends.initial_acceleration}, derivative, axis);
    double error_before = 0;
    for (std::size_t segment = 0; segment < trajectory.segments(); ++segment) {
      const Values values = coefficients(trajectory, segment, axis, derivative);
      const double error = rounding_error(corridor, trajectory, segment, derivative);
      compare(before, values.front(), error_before + error);
      for (const long double x : values) peak = std::max(peak, std::abs(static_cast<double>(x)));
      before = values.back();
      error_before = error;
    }
    compare(
        before,
        end_value({corridor.goal, ends.final_velocity, ends.final_acceleration}, derivative, axis),
        error_before);
  }
  return {worst.relative / peak, worst.roundings};
}

}  // namespace

int segments_outside(const Corridor& corridor, const Trajectory& trajectory) {
  int count = 0;
  for (std::size_t bubble = 0; bubble < corridor.radii.size(); ++bubble) {
    if (!segment_inside(corridor, bubble, trajectory, bubble)) ++count;
  }
  return count;
}

bool stays_in_bubbles(const Corridor& corridor, const Trajectory& trajectory) {
  constexpr int samples = 200;
  const int n = trajectory.dimension;
  std::vector<double> point(n);
  std::size_t bubble = 0;
  const auto is_inside = [&](std::size_t index) {
    const double rounding = 1e-15 * std::abs(point[0]) + 1e-14;
    return separation(point, &corridor.centers[index * n]) <= corridor.radii[index] + rounding;
  };
  for (std::size_t segment = 0; segment < trajectory.segments(); ++segment) {
    for (int sample = 0; sample <= samples; ++sample) {
      for (int axis = 0; axis < n; ++axis) {
        point[axis] = value_at(coefficients(trajectory, segment, axis, 0), 1.0L * sample / samples);
      }
      std::size_t tried = 0;
      for (; tried < corridor.radii.size() && !is_inside(bubble); ++tried) {
        bubble = (bubble + 1) % corridor.radii.size();
      }
      if (tried == corridor.radii.size()) return false;
    }
  }
  return true;
}

double peak(const Trajectory& trajectory, int derivative) {
  long double most = 0;
  for (std::size_t segment = 0; segment < trajectory.segments(); ++segment) {
    Values squares(trajectory.order + 1 - derivative);
    for (int axis = 0; axis < trajectory.dimension; ++axis) {
      const Values values = coefficients(trajectory, segment, axis, derivative);
      for (std::size_t k = 0; k < values.size(); ++k) squares[k] += values[k] * values[k];
    }
    most = std::max(most, std::ranges::max(squares));
  }
  return std::sqrt(static_cast<double>(most));
}

Jump largest_jump(const Corridor& corridor, const Trajectory& trajectory, int continuity,
                  const TrajectoryOptions& ends) {
  Jump worst;
  for (int derivative = 0; derivative <= continuity; ++derivative) {
    const Jump jump = derivative_jump(corridor, trajectory, derivative, ends);
    worst = {std::max(worst.relative, jump.relative), std::max(worst.roundings, jump.roundings)};
  }
  return worst;
}

double cost_of(const Trajectory& trajectory, Objective objective) {
  const int dimension = trajectory.dimension;
  long double cost = 0;
  for (std::size_t segment = 0; segment < trajectory.segments(); ++segment) {
    if (objective == Objective::length) {
      const auto points = trajectory.segment(segment);
      for (int k = 0; k < trajectory.order; ++k) {
        cost += separation(points.subspan(k * dimension, dimension), &points[(k + 1) * dimension]);
      }
      continue;
    }
    for (int axis = 0; axis < dimension; ++axis) {
      cost += trajectory.durations[segment] *
              mean_square(coefficients(trajectory, segment, axis, static_cast<int>(objective)));
    }
  }
  return static_cast<double>(cost);
}

}  // namespace bubblecover::testing
