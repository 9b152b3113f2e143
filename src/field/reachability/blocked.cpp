#include "bubblecover/field/reachability/blocked.hpp"

namespace bubblecover {

// The unproved parts of all lines are halved together, so that the field is asked in batches.
template <int Dim>
std::vector<bool> are_blocked(const Field<Dim>& field, std::span<const Query<Dim>> queries,
                              double radius) {
  constexpr double tolerance = 1e-6;
  /// A part of a line, from 0 at the start to 1 at the goal.
  struct Gap {
    std::size_t query;
    double begin;
    double end;
  };
  std::vector<Gap> gaps;
  for (std::size_t i = 0; i < queries.size(); ++i) gaps.push_back({i, 0, 1});
  std::vector<bool> is_blocked(queries.size());
  std::vector<Point<Dim>> middles;
  std::vector<double> values;
  while (!gaps.empty()) {
    middles.clear();
    for (const auto& [query, begin, end] : gaps) {
      const auto& [start, goal] = queries[query];
      middles.push_back(start + (begin + end) / 2 * (goal - start));
    }
    values.resize(middles.size());
    field.distances(middles, values);
    std::vector<Gap> rest;
    for (std::size_t i = 0; i < gaps.size(); ++i) {
      const auto [query, begin, end] = gaps[i];
      const double reach =
          (values[i] - radius) / distance(queries[query].start, queries[query].goal);
      if (!(reach > tolerance)) is_blocked[query] = true;
      if (2 * reach > end - begin) continue;
      rest.push_back({query, begin, (begin + end) / 2 - reach});
      rest.push_back({query, (begin + end) / 2 + reach, end});
    }
    std::erase_if(rest, [&](const Gap& gap) { return is_blocked[gap.query]; });
    gaps = std::move(rest);
  }
  return is_blocked;
}

template std::vector<bool> are_blocked(const Field<2>&, std::span<const Query<2>>, double);
template std::vector<bool> are_blocked(const Field<3>&, std::span<const Query<3>>, double);
template std::vector<bool> are_blocked(const Field<any_dimension>&,
                                       std::span<const Query<any_dimension>>, double);

}  // namespace bubblecover
