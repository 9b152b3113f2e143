#include "bubblecover/trajectory/detail/program.hpp"

#include <algorithm>
#include <cmath>

#include "bubblecover/trajectory/detail/chain.hpp"
#include "bubblecover/trajectory/detail/spline.hpp"

namespace bubblecover::detail {
namespace {

using Row = SegmentWeights::value_type;

Terms empty_terms(const Spline& spline, int per_segment) {
  Terms terms;
  terms.dimension = spline.corridor().dimension();
  const int size = per_segment * bubble_count(spline.corridor());
  terms.stencils.reserve(size);
  terms.all_weights.reserve(size * (spline.order() + 1));
  terms.magnitudes.reserve(size);
  terms.offsets.reserve(size * terms.dimension);
  return terms;
}

/// The half-open range of a row's columns that have non-zero weights on free points.
std::pair<int, int> free_columns(const Spline& spline, int segment, const Row& row) {
  const int first_free = spline.pinned() - spline.first_point(segment);
  int begin = std::max(0, first_free);
  int end = std::min(spline.order() + 1, first_free + spline.free_points());
  while (begin < end && row[begin] == 0) ++begin;
  while (begin < end && row[end - 1] == 0) --end;
  return {begin, std::max(begin, end)};
}

/// Appends the weighted sum of the segment's de Boor points, each taken relative to `reference`.
void append(Terms& terms, const Spline& spline, int segment, const Row& row,
            const double* reference) {
  const int first = spline.first_point(segment);
  const auto [begin, end] = free_columns(spline, segment, row);
  terms.stencils.push_back({begin < end ? first + begin - spline.pinned() : 0, end - begin,
                            static_cast<int>(terms.all_weights.size())});
  for (int k = begin; k < end; ++k) terms.all_weights.push_back(row[k]);
  double magnitude = 0;
  for (int i = 0; i < terms.dimension; ++i) {
    double offset = 0;
    for (int k = 0; k <= spline.order(); ++k) {
      const double part = row[k] * (spline.origin(first + k)[i] - reference[i]);
      offset += part;
      magnitude += std::abs(part);
    }
    terms.offsets.push_back(offset);
  }
  terms.magnitudes.push_back(magnitude);
}

/// Appends a row whose weights sum to zero. Any reference would do; the point with the largest
/// weight loses the fewest digits to cancellation.
void append_difference(Terms& terms, const Spline& spline, int segment, const Row& row) {
  const auto* heaviest = std::max_element(row.data(), row.data() + spline.order() + 1,
                                          [](double a, double b) { return a * a < b * b; });
  const int point = spline.first_point(segment) + static_cast<int>(heaviest - row.data());
  append(terms, spline, segment, row, spline.origin(point));
}

bool is_fixed(const Spline& spline, int segment, const Row& row) {
  const auto [begin, end] = free_columns(spline, segment, row);
  return begin == end;
}

void add_limit(Program& program, const Spline& spline, const Program::Source& source,
               const Limit& limit, Row row) {
  if (is_fixed(spline, source.segment, row)) return;
  const double seconds = spline.corridor().durations[source.segment];
  const double scale = 1 / (limit.derivative == 1 ? seconds : seconds * seconds);
  for (int k = 0; k <= spline.order(); ++k) row[k] *= scale;
  append_difference(program.balls, spline, source.segment, row);
  double* offset = &program.balls.offsets.back() + 1 - program.dimension;
  for (int i = 0; i < program.dimension; ++i) offset[i] -= limit.center[i];
  program.balls.magnitudes.back() += limit.radius;
  program.radii.push_back(limit.radius);
  program.sources.push_back(source);
}

/// Adds the balls in the order of their control points, so that the terms' first points ascend.
void add_balls(Program& program, const Spline& spline, const Limits& limits) {
  const Corridor& corridor = spline.corridor();
  program.balls = empty_terms(spline, (spline.order() + 1) * static_cast<int>(1 + limits.size()));
  program.radii.reserve(program.balls.stencils.capacity());
  program.sources.reserve(program.balls.stencils.capacity());
  int derivatives = 0;
  for (const Limit& limit : limits) derivatives = std::max(derivatives, limit.derivative);
  std::array<SegmentWeights, 3> rows;
  for (int segment = 0; segment < bubble_count(corridor); ++segment) {
    for (int d = 0; d <= derivatives; ++d) spline.bezier_weights(segment, d, rows[d]);
    for (int k = 0; k <= spline.order(); ++k) {
      if (!is_fixed(spline, segment, rows[0][k])) {
        append(program.balls, spline, segment, rows[0][k], center(corridor, segment));
        program.radii.push_back(corridor.radii[segment]);
        program.sources.push_back({segment, k, 0, 0});
      }
      for (int limit = 0; limit < std::ssize(limits); ++limit) {
        const int d = limits[limit].derivative;
        // A continuous derivative begins where the last segment's ended.
        const bool repeated = k == 0 && d < spline.pinned();
        if (repeated || k > spline.order() - d) continue;
        add_limit(program, spline, {segment, k, d, limit}, limits[limit], rows[d][k]);
      }
    }
  }
}

Terms polygon_edges(const Spline& spline) {
  const int order = spline.order();
  Terms terms = empty_terms(spline, order);
  SegmentWeights rows;
  for (int segment = 0; segment < bubble_count(spline.corridor()); ++segment) {
    spline.bezier_weights(segment, 1, rows);
    for (int edge = 0; edge < order; ++edge) {
      for (int k = 0; k <= order; ++k) rows[edge][k] /= order;
      append_difference(terms, spline, segment, rows[edge]);
    }
  }
  return terms;
}

/// Terms whose squares sum to the integral of the squared derivative. The cost is always evaluated
/// through them, since forming the quadratic cost matrix would square the condition number.
Terms integral_terms(const Spline& spline, int derivative) {
  const int degree = spline.order() - derivative;
  const SegmentWeights root = gram_cholesky(degree);
  Terms terms = empty_terms(spline, degree + 1);
  SegmentWeights rows;
  for (int segment = 0; segment < bubble_count(spline.corridor()); ++segment) {
    spline.bezier_weights(segment, derivative, rows);
    const double seconds = spline.corridor().durations[segment];
    double scale = std::sqrt(seconds);
    for (int d = 0; d < derivative; ++d) scale /= seconds;
    for (int i = 0; i <= degree; ++i) {
      Row row{};
      for (int j = i; j <= degree; ++j) {
        for (int k = 0; k <= spline.order(); ++k) row[k] += scale * root[i][j] * rows[j][k];
      }
      append_difference(terms, spline, segment, row);
    }
  }
  return terms;
}

}  // namespace

std::vector<double> Terms::values(const std::vector<double>& points) const {
  std::vector<double> result(offsets.size());
  for (int term = 0; term < size(); ++term) gather(term, points, &result[term * dimension]);
  for (std::size_t i = 0; i < result.size(); ++i) result[i] += offsets[i];
  return result;
}

int derivative_of(Objective objective) {
  switch (objective) {
    case Objective::acceleration:
      return 2;
    case Objective::jerk:
      return 3;
    case Objective::snap:
      return 4;
    default:
      return 1;
  }
}

Program make_program(const Spline& spline, Objective objective, const Limits& limits) {
  Program program;
  program.dimension = spline.corridor().dimension();
  program.norm_bounds = spline.norm_bounds();
  program.guess = spline.stop_and_go();
  add_balls(program, spline, limits);
  program.squared = objective != Objective::length;
  program.cost_may_be_zero = spline.pinned() < derivative_of(objective);
  program.costs =
      program.squared ? integral_terms(spline, derivative_of(objective)) : polygon_edges(spline);
  return program;
}

void soften_limits(Program& program, const Limits& limits, double penalty) {
  if (limits.empty()) return;
  for (const Program::Source& source : program.sources) {
    const double inner_radius = source.derivative == 0 ? 0 : limits[source.limit].inner_radius();
    program.inverse_penalties.push_back(inner_radius * inner_radius / (2 * penalty));
  }
}

double cost_at(const Program& program, const std::vector<double>& points) {
  const std::vector<double> values = program.costs.values(points);
  double cost = 0;
  for (std::size_t i = 0; i < values.size(); i += program.dimension) {
    const double square = dot(&values[i], &values[i], program.dimension);
    cost += program.squared ? square : std::sqrt(square);
  }
  return cost;
}

}  // namespace bubblecover::detail
