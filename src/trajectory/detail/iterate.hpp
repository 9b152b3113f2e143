#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "bubblecover/trajectory/detail/band_matrix.hpp"
#include "bubblecover/trajectory/detail/certificate.hpp"
#include "bubblecover/trajectory/detail/cone.hpp"
#include "bubblecover/trajectory/detail/pairs.hpp"
#include "bubblecover/trajectory/detail/program.hpp"

namespace bubblecover::detail {

/// The state of the primal-dual method, and Mehrotra's predictor-corrector step on it. All memory
/// is allocated in the constructor.
template <int Dim, ConeKind BallKind = ConeKind::ball>
class Iterate {
 public:
  /// Starts with every cone on the central path at a gap of `target`. Balls begin `widening` times
  /// too large, with `points` strictly inside, and shrink to their radii as the steps allow.
  Iterate(const Program& program, const std::vector<double>& points, double target, double widening)
      : program_(program),
        ball_terms_(program.balls, program.points()),
        cost_terms_(program.costs, program.points()),
        points_(points),
        step_(points.size()),
        gradient_(points.size()),
        balls_(ball_terms_.size(), Ball(n())),
        edges_(program.squared ? 0 : cost_terms_.size(), Edge(n())),
        newton_matrix_(program),
        widened_(widening > 1) {
    for (int pair = 0; pair < ball_terms_.size(); ++pair) {
      balls_[pair].primal.head = widening * radii(pair);
      if constexpr (BallKind == ConeKind::soft_ball) {
        balls_[pair].radius = radii(pair);
        if (program.inverse_penalties.empty()) continue;
        load_pair(program.inverse_penalties, pair, 1, &balls_[pair].inverse_penalty);
      }
    }
    for_each_cone([&](auto& cone, const Paired& terms, int pair) {
      evaluate(terms, pair, cone.primal.tail.data());
      cone.center(broadcast(target));
    });
    if (program.squared) init_squared_costs();
    update_gap_and_cost();
  }

  const std::vector<double>& points() const { return points_; }
  bool widened() const { return widened_; }
  double gap() const { return gap_; }
  double cost() const { return cost_; }

  /// From now on, factors by Givens rotations, which is slower than Cholesky but more accurate.
  void use_rotations() { uses_rotations_ = true; }

  /// False, with the points unchanged, if rounding prevents progress.
  [[gnu::flatten]] bool step() {
    if (!factor()) return false;
    if (widened_) set_radius_steps();
    const StepLengths predicted = solve([](auto& cone) { cone.predict(); }, 1);

    // The shorter the predictor step, the more the corrector centres, the less weight its
    // second-order term gets, and the farther it stays from the boundary.
    const double affine_length = predicted.shorter();
    const double mean_gap = gap_ / static_cast<double>(2 * (balls_.size() + edges_.size()));
    const Pair target = broadcast((1 - affine_length) * (1 - affine_length) * mean_gap);
    const Pair corrector_weight = broadcast(std::min(1.0, 3 * affine_length));
    const double boundary_fraction = std::lerp(0.9, 0.999, affine_length);
    const StepLengths lengths =
        solve([&](auto& cone) { cone.correct(target, corrector_weight); }, boundary_fraction);
    if (lengths.shorter() < 1e-10) return false;

    advance(lengths);
    if (widened_) stop_at_radii();
    update_gap_and_cost();
    if (program_.squared) cap_gap();
    return true;
  }

  void read_multipliers(Multipliers& multipliers) {
    multipliers.balls.resize(program_.balls.offsets.size());
    multipliers.costs.resize(program_.costs.offsets.size());
    for_each_cone([&](auto& cone, const Paired& terms, int pair) {
      store_pair(cone.dual.tail.data(), pair, n(), multipliers_of(terms, multipliers));
    });
    for (int pair = 0; pair < square_pairs(); ++pair) {
      evaluate(cost_terms_, pair, multiplier_.data());
      for (int i = 0; i < n(); ++i) multiplier_[i] *= 2;
      store_pair(multiplier_.data(), pair, n(), multipliers.costs);
    }
  }

  /// One step of iterative refinement, with the last factors, to reduce the dual residual.
  void refine(Multipliers& multipliers) {
    std::ranges::fill(step_, 0.0);
    for_each_hessian([&](const Pair* /*hessian*/, const Paired& terms, int pair) {
      load_pair(multipliers_of(terms, multipliers), pair, n(), multiplier_.data());
      terms.scatter(pair, multiplier_.data(), step_);
    });
    newton_matrix_.solve_negated(step_);
    for_each_hessian([&](const Pair* hessian, const Paired& terms, int pair) {
      load_pair(multipliers_of(terms, multipliers), pair, n(), multiplier_.data());
      terms.gather(pair, step_, shift_.data());
      for (int i = 0; i < n(); ++i) {
        multiplier_[i] += dot(&hessian[i * n()], shift_.data(), n());
      }
      store_pair(multiplier_.data(), pair, n(), multipliers_of(terms, multipliers));
    });
  }

 private:
  using Ball = Cone<Dim, BallKind>;
  using Edge = Cone<Dim, ConeKind::edge>;
  using Paired = PairedTerms<Dim>;

  struct StepLengths {
    double primal;
    double dual;

    double shorter() const { return std::min(primal, dual); }
  };

  int n() const { return extent<Dim>(program_.dimension); }
  int square_pairs() const { return program_.squared ? cost_terms_.size() : 0; }

  Pair radii(int pair) const {
    return Pair{program_.radii[2 * pair],
                program_.radii[std::min(2 * pair + 1, program_.balls.size() - 1)]};
  }

  std::vector<double>& multipliers_of(const Paired& terms, Multipliers& multipliers) const {
    return &terms == &ball_terms_ ? multipliers.balls : multipliers.costs;
  }

  const Pair* cost_hessian(int pair) const {
    return program_.squared ? square_hessian_.data() : edges_[pair].hessian();
  }

  template <typename Visit>
  void for_each_cone(const Visit& visit) {
    int pair = 0;
    for (Ball& ball : balls_) visit(ball, ball_terms_, pair++);
    pair = 0;
    for (Edge& edge : edges_) visit(edge, cost_terms_, pair++);
  }

  template <typename Visit>
  void for_each_hessian(const Visit& visit) {
    for (int pair = 0; pair < ball_terms_.size(); ++pair) {
      visit(balls_[pair].hessian(), ball_terms_, pair);
    }
    for (int pair = 0; pair < cost_terms_.size(); ++pair) {
      visit(cost_hessian(pair), cost_terms_, pair);
    }
  }

  void evaluate(const Paired& terms, int pair, Pair* values) {
    load_pair((&terms == &ball_terms_ ? program_.balls : program_.costs).offsets, pair, n(),
              values);
    terms.gather(pair, points_, shift_.data());
    for (int i = 0; i < n(); ++i) values[i] += shift_[i];
  }

  /// The Hessian of the squared costs is constant, so it is summed once.
  void init_squared_costs() {
    for (int i = 0; i < n(); ++i) square_hessian_[i * n() + i] = broadcast(2);
    for (int pair = 0; pair < square_pairs(); ++pair) {
      newton_matrix_.add(cost_terms_, pair, square_hessian_.data());
    }
    newton_matrix_.save();
  }

  /// Computes the gradient of the squared costs too.
  void update_gap_and_cost() {
    Pair gap{};
    Pair cost{};
    for_each_cone([&](auto& cone, const Paired& /*terms*/, int /*pair*/) { gap += cone.gap(); });
    for (const Edge& edge : edges_) cost += edge.primal.head;
    if constexpr (BallKind == ConeKind::soft_ball) {
      for (const Ball& ball : balls_) cost += ball.penalty();
    }
    std::ranges::fill(gradient_, 0.0);
    for (int pair = 0; pair < square_pairs(); ++pair) {
      evaluate(cost_terms_, pair, multiplier_.data());
      cost += dot(multiplier_.data(), multiplier_.data(), n());
      for (int i = 0; i < n(); ++i) multiplier_[i] *= 2;
      cost_terms_.scatter(pair, multiplier_.data(), gradient_);
    }
    gap_ = sum(gap);
    cost_ = sum(cost);
  }

  bool factor() {
    bool inside = true;
    newton_matrix_.restore();
    for_each_cone([&](auto& cone, const Paired& terms, int pair) {
      inside &= cone.linearize();
      newton_matrix_.add(terms, pair, cone.hessian());
    });
    uses_rotations_ = uses_rotations_ || !newton_matrix_.factor_cholesky();
    if (inside && uses_rotations_) factor_by_rotations();
    return inside;
  }

  void factor_by_rotations() {
    newton_matrix_.clear();
    for_each_term(
        program_,
        [&](int term) {
          newton_matrix_.rotate_in(program_.balls, term, balls_[term / 2].hessian());
        },
        [&](int term) { newton_matrix_.rotate_in(program_.costs, term, cost_hessian(term / 2)); });
    newton_matrix_.finish_rotations();
  }

  /// Calls `set_target` on each cone and finds the Newton step. Returns the step lengths that go
  /// `boundary_fraction` of the way to the nearest cone boundary, but at most 1.
  template <typename SetTarget>
  StepLengths solve(const SetTarget& set_target, double boundary_fraction) {
    step_ = gradient_;
    for_each_cone([&](auto& cone, const Paired& terms, int pair) {
      set_target(cone);
      terms.scatter(pair, cone.base_multiplier(), step_);
    });
    newton_matrix_.solve_negated(step_);
    // Back substitution computes the first entry last, so any overflow shows there.
    if (!std::isfinite(step_.front())) return {0, 0};

    Pair inverse_primal_length = broadcast(boundary_fraction);
    Pair inverse_dual_length = broadcast(boundary_fraction);
    for_each_cone([&](auto& cone, const Paired& terms, int pair) {
      terms.gather(pair, step_, cone.primal_step.tail.data());
      cone.complete_step();
      inverse_primal_length = lane_max(inverse_primal_length, cone.inverse_primal_length());
      inverse_dual_length = lane_max(inverse_dual_length, cone.inverse_dual_length());
    });
    return {boundary_fraction / std::max(inverse_primal_length[0], inverse_primal_length[1]),
            boundary_fraction / std::max(inverse_dual_length[0], inverse_dual_length[1])};
  }

  void advance(const StepLengths& lengths) {
    const Pair primal = broadcast(lengths.primal);
    const Pair dual = broadcast(lengths.dual);
    for (std::size_t i = 0; i < points_.size(); ++i) points_[i] += primal[0] * step_[i];
    for_each_cone(
        [&](auto& cone, const Paired& /*terms*/, int /*pair*/) { cone.advance(primal, dual); });
  }

  /// Scales the multipliers down if the gap is far above the cost. No cost is negative, so such a
  /// gap only means that they are too large. This happens in the first steps from a stop-and-go
  /// curve, which lower the cost much faster than the multipliers.
  void cap_gap() {
    const double scale = 3 * cost_ / gap_;
    if (!(scale < 1)) return;
    for (Ball& ball : balls_) {
      ball.dual.head *= scale;
      for (Pair& multiplier : ball.dual.tail) multiplier *= scale;
    }
    gap_ *= scale;
  }

  /// Targets a little below each radius, so that a step of less than full length can reach it.
  void set_radius_steps() {
    for (int pair = 0; pair < ball_terms_.size(); ++pair) {
      balls_[pair].primal_step.head = 1.25 * (radii(pair) - balls_[pair].primal.head);
    }
  }

  /// All balls shrink in proportion, so they reach their radii together.
  void stop_at_radii() {
    widened_ = balls_[0].primal.head[0] > program_.radii[0];
    for (int pair = 0; !widened_ && pair < ball_terms_.size(); ++pair) {
      balls_[pair].primal.head = radii(pair);
      balls_[pair].primal_step.head = Pair{};
    }
  }

  const Program& program_;
  Paired ball_terms_;
  Paired cost_terms_;
  std::vector<double> points_;
  std::vector<double> step_;
  std::vector<double> gradient_;
  std::vector<Ball> balls_;
  std::vector<Edge> edges_;
  Vector<Pair, matrix_size<Dim>> square_hessian_ = zeros<Pair, matrix_size<Dim>>(n() * n());
  Vector<Pair, Dim> shift_ = zeros<Pair, Dim>(n());
  Vector<Pair, Dim> multiplier_ = zeros<Pair, Dim>(n());
  BandMatrix<Dim> newton_matrix_;
  bool uses_rotations_ = false;
  bool widened_;
  double gap_ = 0;
  double cost_ = 0;
};

}  // namespace bubblecover::detail
