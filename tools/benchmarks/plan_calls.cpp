// The C++ half of python_calls.py. Usage: benchmark_plan_calls MAP length|snap < PAIRS
// Prints the best time in seconds to plan all start-goal pairs, and their total field queries.
#include <fmt/format.h>

#include <chrono>
#include <iostream>
#include <iterator>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/plan/plan.hpp"

namespace bubblecover {
namespace {

constexpr int rounds = 20;

template <int Dim>
void time_calls(const Map<Dim>& map, std::span<const double> numbers, const PlanOptions& options) {
  const auto field = make_exact_field(map);
  double least = std::numeric_limits<double>::infinity();
  std::int64_t queries = 0;
  for (int round = 0; round < rounds; ++round) {
    queries = 0;
    const auto began = std::chrono::steady_clock::now();
    for (auto pair = numbers; !pair.empty(); pair = pair.subspan(2 * Dim))
      queries += plan<Dim>(*field, {Point<Dim>(pair), Point<Dim>(pair.subspan(Dim))}, options)
                     .field_queries;
    least = std::min(
        least, std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
  }
  fmt::print("{} {}\n", least, queries);
}

}  // namespace
}  // namespace bubblecover

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  try {
    const std::vector<double> numbers(std::istream_iterator<double>(std::cin), {});
    bubblecover::PlanOptions options;
    if (std::string_view(argv[2]) == "snap") {
      options.optimize.trajectory = {.objective = bubblecover::Objective::snap};
    }
    std::visit([&](const auto& map) { bubblecover::time_calls(map, numbers, options); },
               bubblecover::read_map(argv[1]).map);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
