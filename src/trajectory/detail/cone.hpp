#pragma once

#include "bubblecover/trajectory/detail/pairs.hpp"

namespace bubblecover::detail {

/// Inside the second-order cone when |tail| < head.
template <int Dim>
struct ConeVector {
  explicit ConeVector(int dimension) : tail(zeros<Pair, Dim>(dimension)) {}

  Pair head{};
  Vector<Pair, Dim> tail;
};

/// The Lorentz inner product. Inside the cone, that of a vector with itself is positive.
template <int Dim>
Pair lorentz(const ConeVector<Dim>& a, const ConeVector<Dim>& b) {
  return a.head * b.head - dot(a.tail.data(), b.tail.data(), static_cast<int>(a.tail.size()));
}

/// What the head of a cone stands for. Where it is an unknown, the cone eliminates it, so that the
/// Newton system holds only the points.
enum class ConeKind {
  /// A hard constraint. The head is the radius.
  ball,
  /// A quadratic penalty. The head is the radius plus `inverse_penalty` times the dual head.
  soft_ball,
  /// An edge of the control polygon. The head is its cost, an unknown upper bound on its length
  /// (the epigraph form). The dual head stays 1.
  edge,
};

/// A second-order cone constraint |tail| <= head and its dual variable, for each of two terms. The
/// primal tail is the term's value, and the dual tail is its multiplier.
///
/// Newton's method on primal * dual = target uses the HKM direction (Helmberg, Kojima, Monteiro),
/// which needs no square roots. It makes the new multiplier affine in the term's step:
/// base_multiplier() + hessian() * step.
template <int Dim, ConeKind Kind>
class Cone {
 public:
  explicit Cone(int dimension)
      : primal(dimension),
        dual(dimension),
        primal_step(dimension),
        dual_step(dimension),
        base_dual_(dimension),
        hessian_(zeros<Pair, matrix_size<Dim>>(dimension * dimension)) {}

  ConeVector<Dim> primal;
  ConeVector<Dim> dual;
  ConeVector<Dim> primal_step;
  ConeVector<Dim> dual_step;
  /// Only for soft balls. A lane whose `inverse_penalty` is 0 is a hard ball.
  Pair radius{};
  Pair inverse_penalty{};

  const Pair* base_multiplier() const { return base_dual_.tail.data(); }
  const Pair* hessian() const { return hessian_.data(); }
  Pair gap() const { return lorentz(primal, dual); }

  /// The cost of a soft ball's term for lying outside the radius.
  Pair penalty() const {
    const Pair excess = lane_sqrt(dot(primal.tail.data(), primal.tail.data(), size())) - radius;
    return ((inverse_penalty > 0) & (excess > 0)) ? excess * excess / (2 * inverse_penalty)
                                                  : Pair{};
  }

  /// Chooses the multiplier, and an edge's head, that put both on the central path at `target`.
  void center(Pair target) {
    const Pair square = dot(primal.tail.data(), primal.tail.data(), size());
    if constexpr (Kind == ConeKind::edge)
      primal.head = target / 2 + lane_sqrt(target * target / 4 + square);
    if constexpr (Kind == ConeKind::soft_ball) {
      // Close to the solution of (head - radius) * (head - |tail|) = inverse_penalty * target.
      const Pair half = (lane_sqrt(square) - radius) / 2;
      const Pair slack = half + lane_sqrt(half * half + inverse_penalty * target);
      primal.head = inverse_penalty > 0 ? radius + slack * (1 + 1e-6) : radius;
    }
    dual.head =
        Kind == ConeKind::edge ? broadcast(1) : target * primal.head / lorentz(primal, primal);
    for (int i = 0; i < size(); ++i) dual.tail[i] = dual.head / primal.head * primal.tail[i];
  }

  /// Computes hessian(). False if rounding has pushed a vector out of the cone.
  bool linearize() {
    const Pair primal_square = lorentz(primal, primal);
    const Pair dual_square = lorentz(dual, dual);
    primal_inverse_ = 1 / primal_square;
    dual_inverse_ = 1 / dual_square;
    const auto& v = primal.tail;
    const auto& u = dual.tail;
    const Pair diagonal = gap() * primal_inverse_;
    if constexpr (Kind == ConeKind::ball) {
      fill_hessian(diagonal,
                   [&](int i, int j) { return primal_inverse_ * (v[i] * u[j] + u[i] * v[j]); });
    } else if constexpr (Kind == ConeKind::soft_ball) {
      const Pair own = primal.head * dual.head + dot(v.data(), u.data(), size());
      head_inverse_ = 1 / (primal_square + inverse_penalty * own);
      const Pair softening = inverse_penalty * head_inverse_;
      const Pair cross = head_inverse_ - softening * diagonal;
      fill_hessian(diagonal, [&](int i, int j) {
        const Pair misalignment =
            (dual.head * v[i] - primal.head * u[i]) * (dual.head * v[j] - primal.head * u[j]);
        return cross * (v[i] * u[j] + u[i] * v[j]) - softening * primal_inverse_ * misalignment;
      });
    } else {
      // The Schur complement of the head, arranged so that no large numbers cancel.
      head_inverse_ = 1 / (primal.head + dot(v.data(), u.data(), size()));
      fill_hessian(diagonal, [&](int i, int j) {
        const Pair misalignment = (v[i] - primal.head * u[i]) * (v[j] - primal.head * u[j]);
        return -head_inverse_ *
               (diagonal * (v[i] * u[j] + u[i] * v[j]) + primal_inverse_ * misalignment);
      });
    }
    const auto inside = (primal_square > 0) & (dual_square > 0);
    return (inside[0] & inside[1]) != 0;
  }

  /// Sets up the predictor (affine scaling) step, whose target gap is zero.
  void predict() {
    base_dual_.head = Pair{};
    for (int i = 0; i < size(); ++i) base_dual_.tail[i] = Pair{};
    account_for_head();
  }

  /// Sets up the corrector step. Its target gap is `target`, less `weight` times the second-order
  /// error of the predictor step.
  void correct(Pair target, Pair weight) {
    const Pair scale = weight * primal_inverse_;
    const Pair a = target * primal_inverse_ - scale * lorentz(primal_step, dual_step);
    const Pair b = scale * lorentz(primal, dual_step);
    const Pair c = scale * lorentz(primal, primal_step);
    base_dual_.head = a * primal.head + b * primal_step.head - c * dual_step.head;
    for (int i = 0; i < size(); ++i) {
      base_dual_.tail[i] = a * primal.tail[i] + b * primal_step.tail[i] - c * dual_step.tail[i];
    }
    account_for_head();
  }

  /// Derives the rest of the step from the tail of `primal_step`.
  void complete_step() {
    const Pair* step = primal_step.tail.data();
    const Pair coupling = primal.head * dot(dual.tail.data(), step, size()) +
                          dual.head * dot(primal.tail.data(), step, size());
    if constexpr (Kind == ConeKind::soft_ball) {
      primal_step.head =
          head_inverse_ * (head_residual() * lorentz(primal, primal) + inverse_penalty * coupling);
    }
    if constexpr (Kind != ConeKind::edge) {
      const Pair own = (2 * primal.head * dual.head - gap()) * primal_step.head;
      dual_step.head = base_dual_.head - dual.head + primal_inverse_ * (coupling - own);
    } else {
      primal_step.head = head_inverse_ * (head_residual() * lorentz(primal, primal) + coupling);
    }
    for (int i = 0; i < size(); ++i) {
      dual_step.tail[i] =
          base_dual_.tail[i] - dual.tail[i] + dot(&hessian_[i * size()], step, size());
    }
  }

  /// The reciprocals of the step lengths that reach the cone's boundary; 0 or less if none does.
  Pair inverse_primal_length() const {
    return inverse_max_length(primal, primal_step, primal_inverse_);
  }
  Pair inverse_dual_length() const { return inverse_max_length(dual, dual_step, dual_inverse_); }

  void advance(Pair primal_length, Pair dual_length) {
    primal.head += primal_length * primal_step.head;
    dual.head += dual_length * dual_step.head;
    for (int i = 0; i < size(); ++i) {
      primal.tail[i] += primal_length * primal_step.tail[i];
      dual.tail[i] += dual_length * dual_step.tail[i];
    }
  }

 private:
  int size() const { return static_cast<int>(primal.tail.size()); }

  static Pair inverse_max_length(const ConeVector<Dim>& from, const ConeVector<Dim>& step,
                                 Pair inverse) {
    const Pair slope = lorentz(from, step) * inverse;
    return lane_sqrt(lane_max(Pair{}, slope * slope - lorentz(step, step) * inverse)) - slope;
  }

  template <typename Entry>
  void fill_hessian(Pair diagonal, const Entry& entry) {
    for (int i = 0; i < size(); ++i) {
      hessian_[i * size() + i] = diagonal + entry(i, i);
      for (int j = 0; j < i; ++j) {
        hessian_[i * size() + j] = hessian_[j * size() + i] = entry(i, j);
      }
    }
  }

  /// The residual of the equation that eliminates the head.
  Pair head_residual() const {
    return Kind == ConeKind::edge ? base_dual_.head - 1
                                  : radius + inverse_penalty * base_dual_.head - primal.head;
  }

  /// Adds to the base multiplier the effect of that part of the head's step which does not depend
  /// on the tail's step.
  void account_for_head() {
    if (Kind == ConeKind::ball && primal_step.head[0] == 0) return;
    const Pair scale = Kind == ConeKind::ball ? primal_step.head * primal_inverse_
                                              : head_residual() * head_inverse_;
    for (int i = 0; i < size(); ++i) {
      base_dual_.tail[i] -= scale * (primal.head * dual.tail[i] + dual.head * primal.tail[i]);
    }
  }

  /// The dual variable that a full step would give if the term did not move.
  ConeVector<Dim> base_dual_;
  Vector<Pair, matrix_size<Dim>> hessian_;
  Pair primal_inverse_{};
  Pair dual_inverse_{};
  Pair head_inverse_{};
};

}  // namespace bubblecover::detail
