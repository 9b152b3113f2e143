#include "bubblecover/trajectory/detail/cutting_planes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <ClpSimplex.hpp>

#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover::detail {
namespace {

/// Clp's tolerances are absolute, so the linear program is scaled to make them relative.
constexpr double lp_tolerance = 1e-10;

/// Dropping planes sooner makes the method rediscover them.
constexpr int max_idle_rounds = 6;

/// A linear program in which each ball and each norm is replaced by some of its tangent planes. The
/// columns are the points, divided by their norm bounds, and then a length for each cost term.
class OuterApproximation {
 public:
  /// `unit` is a typical length of a cost term.
  OuterApproximation(const Program& program, double unit) : program_(program), unit_(unit) {
    model_.setLogLevel(0);
    model_.scaling(0);
    model_.setPrimalTolerance(lp_tolerance);
    model_.setDualTolerance(lp_tolerance);
    model_.resize(0, first_length() + program.costs.size());
    for (int column = 0; column < first_length(); ++column) model_.setColumnBounds(column, -1, 1);
    for (int term = 0; term < program.costs.size(); ++term) {
      model_.setObjectiveCoefficient(first_length() + term, 1);
    }
  }

  /// Adds each term's tangent plane in the direction of its value at `points`. `only_violated`
  /// skips the terms whose constraint the last solution meets. False if no plane was added.
  bool add_cuts(const std::vector<double>& points, bool only_violated) {
    Rows rows;
    for (const Terms* terms : {&program_.balls, &program_.costs}) {
      std::vector<double> values = terms->values(points);
      for (int term = 0; term < terms->size(); ++term) {
        double* normal = &values[term * n()];
        const double length = norm(normal, n());
        Cut cut{terms == &program_.balls, term, {}};
        const double allowed = only_violated ? allowed_norm(cut) + lp_tolerance * scale(cut) : 0;
        if (length <= std::max(0.0, allowed)) continue;
        for (int i = 0; i < n(); ++i) cut.normal.push_back(normal[i] / length);
        append(*terms, cut, rows);
        cuts_.push_back(std::move(cut));
      }
    }
    if (rows.upper.empty()) return false;
    const std::vector<double> lower(rows.upper.size(), -COIN_DBL_MAX);
    model_.addRows(static_cast<int>(lower.size()), lower.data(), rows.upper.data(),
                   rows.starts.data(), rows.columns.data(), rows.elements.data());
    return true;
  }

  /// The dual simplex resumes from the last basis. Unlike initialSolve(), it installs no signal
  /// handler and keeps no pointer to the model in a static variable.
  bool solve() {
    // A limit on pivots, since one on time would make results depend on the machine.
    model_.setMaximumIterations(100 * (model_.numberRows() + model_.numberColumns()));
    model_.dual();
    return model_.isProvenOptimal();
  }

  std::vector<double> points() const {
    std::vector<double> points(program_.unknowns());
    for (int column = 0; column < first_length(); ++column) {
      points[column] = model_.getColSolution()[column] * program_.norm_bounds[column / n()];
    }
    return points;
  }

  /// The planes' multipliers, summed by term.
  Multipliers multipliers() const {
    Multipliers multipliers{std::vector<double>(program_.balls.offsets.size()),
                            std::vector<double>(program_.costs.offsets.size())};
    for (std::size_t row = 0; row < cuts_.size(); ++row) {
      const Cut& cut = cuts_[row];
      const double plane_multiplier = -model_.getRowPrice()[row] * unit_ / scale(cut);
      double* multiplier = &(cut.on_ball ? multipliers.balls : multipliers.costs)[cut.term * n()];
      for (int i = 0; i < n(); ++i) multiplier[i] += plane_multiplier * cut.normal[i];
    }
    return multipliers;
  }

  /// Removes the planes that were inactive in several solutions in a row, since rows cost time.
  void drop_idle_cuts() {
    std::vector<int> dropped;
    for (int row = 0; row < std::ssize(cuts_); ++row) {
      Cut& cut = cuts_[row];
      const bool slack = model_.getRowStatus(row) == ClpSimplex::basic;
      cut.idle_rounds = slack ? cut.idle_rounds + 1 : 0;
      if (cut.idle_rounds > max_idle_rounds) dropped.push_back(row);
    }
    model_.deleteRows(static_cast<int>(dropped.size()), dropped.data());
    std::erase_if(cuts_, [](const Cut& cut) { return cut.idle_rounds > max_idle_rounds; });
  }

 private:
  struct Cut {
    bool on_ball;
    int term;
    std::vector<double> normal;
    int idle_rounds = 0;
  };

  struct Rows {
    std::vector<CoinBigIndex> starts{0};
    std::vector<int> columns;
    std::vector<double> elements;
    std::vector<double> upper;
  };

  int n() const { return program_.dimension; }
  int first_length() const { return static_cast<int>(program_.unknowns()); }
  double scale(const Cut& cut) const { return cut.on_ball ? program_.radii[cut.term] : unit_; }

  /// The ball's radius, or the cost term's length variable in the last solution.
  double allowed_norm(const Cut& cut) const {
    return scale(cut) * (cut.on_ball ? 1 : model_.getColSolution()[first_length() + cut.term]);
  }

  void append(const Terms& terms, const Cut& cut, Rows& rows) const {
    int point = terms.stencils[cut.term].first_point;
    for (const double weight : terms.weights(cut.term)) {
      for (int i = 0; i < n(); ++i) {
        rows.columns.push_back(point * n() + i);
        rows.elements.push_back(weight * cut.normal[i] * program_.norm_bounds[point] / scale(cut));
      }
      ++point;
    }
    if (!cut.on_ball) {
      rows.columns.push_back(first_length() + cut.term);
      rows.elements.push_back(-1);
    }
    rows.starts.push_back(static_cast<CoinBigIndex>(rows.columns.size()));
    const double offset = dot(cut.normal.data(), terms.offset(cut.term), n()) / scale(cut);
    rows.upper.push_back((cut.on_ball ? 1 : 0) - offset);
  }

  const Program& program_;
  double unit_;
  ClpSimplex model_;
  std::vector<Cut> cuts_;
};

/// A point on the way from `interior` to `outer`, as far along as convexity proves feasible.
std::vector<double> pull_into_balls(const Program& program, const std::vector<double>& interior,
                                    std::vector<double> outer) {
  const int n = program.dimension;
  const std::vector<double> from = program.balls.values(interior);
  const std::vector<double> to = program.balls.values(outer);
  double fraction = 1;
  for (int term = 0; term < program.balls.size(); ++term) {
    const double near = norm(&from[term * n], n);
    const double far = norm(&to[term * n], n);
    const double radius = program.radii[term];
    if (far > radius) fraction = std::min(fraction, (radius - near) / (far - near));
  }
  fraction *= 1 - 1e-12;
  for (std::size_t i = 0; i < outer.size(); ++i) {
    outer[i] = std::lerp(interior[i], outer[i], fraction);
  }
  return outer;
}

/// A line search: moves `to` halfway to `from` for as long as the cost falls. Where the optimum is
/// flat, the linear programs' solutions zigzag, and the points between them are much better.
std::vector<double> cheapest_between(const Program& program, const std::vector<double>& from,
                                     std::vector<double> to) {
  double cost = cost_at(program, to);
  std::vector<double> middle(to.size());
  for (int halving = 0; halving < 6; ++halving) {
    for (std::size_t i = 0; i < to.size(); ++i) middle[i] = std::midpoint(from[i], to[i]);
    const double middle_cost = cost_at(program, middle);
    if (middle_cost >= cost) break;
    cost = middle_cost;
    to.swap(middle);
  }
  return to;
}

}  // namespace

ProgramSolution solve_cutting_planes(const Program& program, const ProgramSolution& start,
                                     const TrajectoryOptions& options) {
  ProgramSolution best = start;
  OuterApproximation approximation(program, best.cost / program.costs.size());
  bool added_cuts = approximation.add_cuts(start.points, false);
  while (added_cuts && !best.converged && best.iterations < options.max_iterations) {
    InterruptScope::poll(1);
    ++best.iterations;
    if (!approximation.solve()) break;
    const std::vector<double> outer = approximation.points();
    const std::vector<double> inner =
        cheapest_between(program, best.points, pull_into_balls(program, start.points, outer));
    const double last_bound = best.lower_bound;
    best.improve(inner, certify<any_dimension>(program, inner, approximation.multipliers()),
                 options.tolerance);
    // Dropping planes while the bound does not improve could make the method cycle.
    if (best.lower_bound > last_bound + options.tolerance * best.cost)
      approximation.drop_idle_cuts();
    added_cuts = approximation.add_cuts(outer, true);
  }
  return best;
}

}  // namespace bubblecover::detail
