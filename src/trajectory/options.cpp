#include "bubblecover/trajectory/options.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bubblecover/trajectory/detail/program.hpp"

namespace bubblecover {
namespace {

template <typename Value>
[[noreturn]] void reject(const char* option, const Value& value, const std::string& rule) {
  throw std::invalid_argument(fmt::format("{} is {}; it must be {}", option, value, rule));
}

/// The least continuity that the limits and the ends call for, and an option that calls for it.
std::pair<int, const char*> continuity_needed(const TrajectoryOptions& options) {
  if (!detail::is_zero(options.initial_acceleration)) return {2, "initial_acceleration"};
  if (!detail::is_zero(options.final_acceleration)) return {2, "final_acceleration"};
  if (!detail::is_zero(options.initial_velocity)) return {1, "initial_velocity"};
  if (!detail::is_zero(options.final_velocity)) return {1, "final_velocity"};
  // A jump in velocity needs infinite acceleration, and a jump in acceleration needs an instant
  // change of attitude.
  if (options.max_thrust) return {2, "max_thrust"};
  if (options.min_thrust) return {2, "min_thrust"};
  if (options.max_tilt_degrees) return {2, "max_tilt_degrees"};
  if (options.max_acceleration) return {1, "max_acceleration"};
  return {0, "max_velocity"};
}

void validate_shape(const TrajectoryOptions& options) {
  const std::optional<int> order = options.order;
  const std::optional<int> continuity = options.continuity;
  const int derivative = detail::derivative_of(options.objective);
  if (order && (*order < 1 || *order > max_order)) {
    reject("order", *order, fmt::format("between 1 and {}", max_order));
  }
  if (order && *order < derivative) {
    reject("order", *order, fmt::format("at least the objective's derivative ({})", derivative));
  }
  if (!continuity) return;
  if (*continuity < 0) reject("continuity", *continuity, "at least 0");
  if (order && *continuity >= *order) {
    reject("continuity", *continuity, fmt::format("below order ({})", *order));
  }
  if (constexpr int most = (max_order - 1) / 2; !order && *continuity > most) {
    reject("continuity", *continuity, fmt::format("at most {} unless order is given", most));
  }
}

void validate_limits(const TrajectoryOptions& options) {
  const auto check = [](const char* name, std::optional<double> value, double low, double high,
                        const char* rule) {
    if (value && !(*value > low && *value < high))
      reject(name, *value, fmt::format(fmt::runtime(rule), gravity));
  };
  check("max_velocity", options.max_velocity, 0, INFINITY, "finite and above 0");
  check("max_acceleration", options.max_acceleration, 0, INFINITY, "finite and above 0");
  check("max_thrust", options.max_thrust, gravity, INFINITY,
        "finite and above {} m/s^2, which hovering takes");
  check("min_thrust", options.min_thrust, 0, gravity,
        "above 0 and below {} m/s^2, which hovering takes");
  check("max_tilt_degrees", options.max_tilt_degrees, 0, 90, "above 0 and below 90");
}

void validate_motion(const TrajectoryOptions& options) {
  for (const auto& [name, vector] : {std::pair{"initial_velocity", &options.initial_velocity},
                                     {"initial_acceleration", &options.initial_acceleration},
                                     {"final_velocity", &options.final_velocity},
                                     {"final_acceleration", &options.final_acceleration}}) {
    if (std::ranges::all_of(*vector, [](double x) { return std::isfinite(x); })) continue;
    reject(name, fmt::format("[{}]", fmt::join(*vector, ", ")), "finite");
  }
  if (!constrains_motion(options)) return;
  const auto [needed, option] = continuity_needed(options);
  const int continuity = continuity_of(options);
  if (continuity < needed) {
    reject("continuity", continuity, fmt::format("at least {} with {}", needed, option));
  }
  if (order_of(options) <= 2 * continuity) {
    reject("order", order_of(options),
           fmt::format("at least 2 * continuity + 1 ({}) with {}", 2 * continuity + 1, option));
  }
}

}  // namespace

bool constrains_motion(const TrajectoryOptions& options) {
  return options.max_velocity || continuity_needed(options).first > 0;
}

int continuity_of(const TrajectoryOptions& options) {
  return options.continuity.value_or(
      std::max(detail::derivative_of(options.objective) - 1, continuity_needed(options).first));
}

int order_of(const TrajectoryOptions& options) {
  return options.order.value_or(
      std::max(2 * continuity_of(options) + 1, detail::derivative_of(options.objective)));
}

void validate(const TrajectoryOptions& options) {
  validate_shape(options);
  validate_limits(options);
  validate_motion(options);
  if (options.solver == Solver::clp && options.objective != Objective::length) {
    reject("solver", "clp", "native unless objective is length");
  }
  const bool meaningful = options.tolerance > 0 && options.tolerance < 1;
  if (!meaningful) reject("tolerance", options.tolerance, "above 0 and below 1");
  if (options.max_iterations < 1) reject("max_iterations", options.max_iterations, "at least 1");
  if (const auto most = options.max_segments; most && *most < 1) {
    reject("max_segments", *most, "at least 1");
  }
}

}  // namespace bubblecover
