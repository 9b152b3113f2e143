#include "bubblecover/trajectory/detail/ends.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include <fmt/format.h>

#include "bubblecover/trajectory/detail/chain.hpp"

namespace bubblecover::detail {
namespace {

std::vector<double> sized(std::vector<double> vector, const char* end, const char* quantity,
                          int dimension) {
  if (!vector.empty() && std::ssize(vector) != dimension) {
    throw std::invalid_argument(fmt::format("{}_{} has {} numbers; it must have {}, like the start",
                                            end, quantity, vector.size(), dimension));
  }
  vector.resize(dimension);
  return vector;
}

End make_end(const char* name, const std::vector<double>& velocity,
             const std::vector<double>& acceleration, int dimension) {
  End end{name, sized(velocity, name, "velocity", dimension),
          sized(acceleration, name, "acceleration", dimension)};
  return is_zero(velocity) && is_zero(acceleration) ? End{name, {}, {}} : end;
}

/// Lowers `longest` to the largest duration for which `fits` is true. `fits` must be true up to
/// some duration and false beyond it.
template <typename Fits>
void shorten_by_bisection(MaxDuration& longest, const Fits& fits, std::string reason) {
  double low = 1e-12;
  double high = std::min(longest.seconds, 1e12);
  if (fits(high)) return;
  for (int round = 0; round < 50; ++round) {
    const double middle = std::sqrt(low * high);
    (fits(middle) ? low : high) = middle;
  }
  longest = {fits(low) ? low : 0, std::move(reason)};
}

}  // namespace

double End::speed() const {
  return moves() ? norm(velocity.data(), static_cast<int>(velocity.size())) : 0;
}

void End::add_control_point_offset(int k, int order, double seconds, double* point) const {
  const double linear = k * seconds / order;
  const double quadratic = k < 2 ? 0 : linear * (k - 1) * seconds / (2 * (order - 1));
  for (std::size_t i = 0; i < velocity.size(); ++i) {
    point[i] += linear * velocity[i] + quadratic * acceleration[i];
  }
}

Ends ends_of(const TrajectoryOptions& options, int dimension) {
  Ends ends{make_end("initial", options.initial_velocity, options.initial_acceleration, dimension),
            make_end("final", options.final_velocity, options.final_acceleration, dimension)};
  for (double& x : ends[1].velocity) x = -x;
  return ends;
}

MaxDuration max_end_duration(const Corridor& corridor, const End& end, int side,
                             const Limits& limits, const TrajectoryOptions& options) {
  MaxDuration longest{std::numeric_limits<double>::infinity(), ""};
  if (!end.moves()) return longest;
  const int order = order_of(options);
  const int last = continuity_of(options);
  for (const Limit& limit : limits) {
    const bool on_velocity = limit.derivative == 1;
    const double ratio = limit.ratio((on_velocity ? end.velocity : end.acceleration).data());
    if (ratio > max_ratio) {
      return {0, fmt::format("{}_{} is {:.4g} times what {} allows", end.name,
                             on_velocity ? "velocity" : "acceleration", ratio, limit.name)};
    }
    if (!on_velocity) continue;
    const auto within = [&](double seconds) {
      std::vector<double> velocity = end.velocity;
      for (std::size_t i = 0; i < velocity.size(); ++i) {
        velocity[i] += (last - 1) * seconds / (order - 1) * end.acceleration[i];
      }
      return limit.ratio(velocity.data()) <= std::max(1.0, ratio);
    };
    shorten_by_bisection(
        longest, within,
        fmt::format("{}_acceleration takes the speed beyond {}", end.name, limit.name));
  }

  // The fixed control points lie in a triangle that grows with the duration. Its corners are the
  // end and the last fixed point, with and without the acceleration, so it is enough to test those
  // two.
  const End coasting{end.name, end.velocity, std::vector<double>(end.velocity.size())};
  const auto inside = [&](double seconds) {
    return std::ranges::all_of(std::array{&end, &coasting}, [&](const End* motion) {
      std::vector<double> point = side == 0 ? corridor.start : corridor.goal;
      motion->add_control_point_offset(last, order, seconds, point.data());
      return holds(corridor, side * (bubble_count(corridor) - 1), point.data());
    });
  };
  shorten_by_bisection(longest, inside,
                       fmt::format("{0}_velocity and {0}_acceleration lead out of the {1}'s bubble",
                                   end.name, side == 0 ? "start" : "goal"));
  return longest;
}

}  // namespace bubblecover::detail
