#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "bubblecover/trajectory/detail/givens_rotation.hpp"
#include "bubblecover/trajectory/detail/pairs.hpp"
#include "bubblecover/trajectory/detail/program.hpp"

namespace bubblecover::detail {

/// The banded matrix of the Newton system, and its factors U' D U with U unit upper triangular. It
/// is the sum of A' H A over the terms of a program, where A holds a term's weights and H is its
/// positive definite Hessian.
///
/// There are two ways to factor it. add() followed by factor_cholesky() is fast. rotate_in() is a
/// QR factorisation: slower, but it never forms the sum, which would square the condition number.
template <int Dim>
class BandMatrix {
 public:
  explicit BandMatrix(const Program& program)
      : dimension_(program.dimension), spans_(program.points(), 1) {
    for (const Terms* terms : {&program.balls, &program.costs}) {
      for (const auto& stencil : terms->stencils) {
        if (stencil.points == 0) continue;
        spans_[stencil.first_point] = std::max(spans_[stencil.first_point], stencil.points);
      }
    }
    for (int point = 0; point < points(); ++point) {
      if (point > 0) spans_[point] = std::max(spans_[point], spans_[point - 1] - 1);
      width_ = std::max(width_, spans_[point] * n());
    }
    entries_.resize(program.unknowns() * width_);
    pivots_.resize(program.unknowns());
    scratch_.resize(2 * width_ * n());
  }

  void clear() { std::ranges::fill(entries_, 0.0); }

  /// Makes the present sum the one that restore() returns to.
  void save() { saved_ = entries_; }
  void restore() {
    if (saved_.empty()) return clear();
    std::ranges::copy(saved_, entries_.begin());
  }

  void add(const PairedTerms<Dim>& terms, int pair, const Pair* __restrict hessian) {
    const auto weights = terms.weights(pair);
    const auto [first, second] = terms.first_points(pair);
    const int size = n() * n();
    const int count = static_cast<int>(weights.size());
    for (int a = 0; a < count; ++a) {
      for (int b = 0; a + b < count; ++b) {
        PairedTerms<Dim>::add_lanes(weights[a] * weights[a + b], hessian, size,
                                    rows(first + a) + b * size, rows(second + a) + b * size);
      }
    }
  }

  /// Factors the sum in place. False if a pivot keeps too few digits to be trusted.
  bool factor_cholesky() {
    constexpr double least = 1e-11;
    for (int point = 0; point < points(); ++point) {
      for (int i = 0; i < n(); ++i) pivots_[point * n() + i] = least * rows(point)[i * n() + i];
    }
    for (int point = 0; point < points(); ++point) {
      if (!eliminate_within(point)) return false;
      eliminate_below(point);
    }
    return true;
  }

  /// Updates the factors with one more term, by Givens rotations. Start from clear(), give terms in
  /// the order of for_each_term(), and end with finish_rotations().
  void rotate_in(const Terms& terms, int term, const Pair* hessian) {
    const auto weights = terms.weights(term);
    if (weights.empty()) return;
    const int first = terms.stencils[term].first_point;
    double* row = scratch_.data();
    double* factors = row + width_;
    factor_hessian(hessian, term % 2, factors);
    for (int i = 0; i < n(); ++i) {
      std::fill_n(row, width_, 0.0);
      for (std::size_t k = 0; k < weights.size(); ++k) {
        row[k * n() + i] = weights[k];
        for (int j = i + 1; j < n(); ++j) row[k * n() + j] = weights[k] * factors[i * n() + j];
      }
      rotate_row(first, row, factors[i * n() + i]);
    }
  }

  void finish_rotations() {
    for (int point = 0; point < points(); ++point) {
      for (int i = 0; i < n(); ++i) pivots_[point * n() + i] = 1 / rows(point)[i * n() + i];
    }
  }

  /// Replaces g by the solution x of (this matrix) * x = -g: a gradient by its Newton step.
  void solve_negated(std::vector<double>& values) const {
    for (int point = 0; point < points(); ++point) substitute_forward(point, &values[point * n()]);
    for (int point = points() - 1; point >= 0; --point)
      substitute_back(point, &values[point * n()]);
  }

 private:
  int n() const { return extent<Dim>(dimension_); }
  int points() const { return static_cast<int>(spans_.size()); }

  /// A point's blocks from the diagonal on, as [block][row][column].
  double* rows(int point) { return &entries_[point * n() * width_]; }
  const double* rows(int point) const { return &entries_[point * n() * width_]; }

  /// Factors the point's diagonal block. On entry `pivots_` holds the smallest acceptable pivots,
  /// and on return the reciprocals of the actual ones.
  bool eliminate_within(int point) {
    double* block = rows(point);
    for (int i = 0; i < n(); ++i) {
      double& pivot = pivots_[point * n() + i];
      if (!(block[i * n() + i] > pivot)) return false;
      pivot = 1 / block[i * n() + i];
      for (int j = i + 1; j < n(); ++j) {
        const double factor = block[i * n() + j] * pivot;
        for (int k = j; k < n(); ++k) block[j * n() + k] -= factor * block[i * n() + k];
        block[i * n() + j] = factor;
      }
    }
    return true;
  }

  /// Finishes the point's rows of U and subtracts them from the points that follow.
  void eliminate_below(int point) {
    const int size = n() * n();
    const int span = spans_[point];
    double* __restrict own = rows(point);
    double* __restrict unscaled = scratch_.data();
    const double* __restrict pivots = &pivots_[point * n()];
    for (int b = size; b < span * size; b += size) {
      for (int i = 0; i < n(); ++i) {
        for (int j = 0; j < n(); ++j) {
          double entry = own[b + i * n() + j];
          for (int k = 0; k < i; ++k) entry -= own[k * n() + i] * unscaled[b + k * n() + j];
          unscaled[b + i * n() + j] = entry;
          own[b + i * n() + j] = entry * pivots[i];
        }
      }
    }
    for (int a = 1; a < span; ++a) {
      subtract_products(own + a * size, unscaled + a * size, span - a, own + a * n() * width_);
    }
  }

  /// Subtracts left' * right[b] from target[b], for `count` blocks.
  void subtract_products(const double* __restrict left, const double* __restrict right, int count,
                         double* __restrict target) const {  // NOLINT(*-non-const-parameter)
    for (int b = 0; b < count; ++b, right += n() * n(), target += n() * n()) {
      for (int i = 0; i < n(); ++i) {
        for (int j = 0; j < n(); ++j) {
          double sum = left[i] * right[j];
          for (int k = 1; k < n(); ++k) sum += left[k * n() + i] * right[k * n() + j];
          target[i * n() + j] -= sum;
        }
      }
    }
  }

  /// Factors one term's Hessian as U' D U, with D on the diagonal and kept positive despite
  /// rounding.
  void factor_hessian(const Pair* hessian, int lane, double* factors) const {
    for (int i = 0; i < n() * n(); ++i) factors[i] = hessian[i][lane];
    for (int i = 0; i < n(); ++i) {
      double& pivot = factors[i * n() + i];
      pivot = std::max(
          pivot, std::numeric_limits<double>::epsilon() * std::abs(hessian[i * n() + i][lane]));
      for (int j = i + 1; j < n(); ++j) {
        const double factor = factors[i * n() + j] / pivot;
        for (int k = j; k < n(); ++k) factors[j * n() + k] -= factor * factors[i * n() + k];
        factors[i * n() + j] = factor;
      }
    }
  }

  /// Adds weight * row' * row to the factors. `row` starts at the point `first`.
  void rotate_row(int first, double* row, double weight) {
    for (int span = spans_[first], point = first; span > 0; --span, ++point, row += n()) {
      for (int i = 0; i < n(); ++i) {
        if (!GivensRotation::needed(weight, row[i])) continue;
        double* own = rows(point) + i * n();
        const GivensRotation rotate(own[i], weight, row[i]);
        for (int j = i + 1; j < n(); ++j) rotate(own[j], row[j]);
        for (int b = 1; b < span; ++b) {
          for (int j = 0; j < n(); ++j) rotate(own[b * n() * n() + j], row[b * n() + j]);
        }
        if (weight == 0) return;
      }
    }
  }

  void substitute_forward(int point, double* __restrict values) const {
    const double* block = rows(point);
    for (int i = 1; i < n(); ++i) {
      for (int k = 0; k < i; ++k) values[i] -= block[k * n() + i] * values[k];
    }
    for (int b = 1; b < spans_[point]; ++b) {
      block += n() * n();
      for (int j = 0; j < n(); ++j) {
        double sum = block[j] * values[0];
        for (int k = 1; k < n(); ++k) sum += block[k * n() + j] * values[k];
        values[b * n() + j] -= sum;
      }
    }
  }

  void substitute_back(int point, double* __restrict values) const {
    const double* block = rows(point);
    for (int i = n() - 1; i >= 0; --i) {
      double value = -values[i] * pivots_[point * n() + i];
      for (int b = spans_[point] - 1; b > 0; --b) {
        value -= dot(&block[(b * n() + i) * n()], &values[b * n()], n());
      }
      for (int j = i + 1; j < n(); ++j) value -= block[i * n() + j] * values[j];
      values[i] = value;
    }
  }

  int dimension_;
  /// How many points each point is coupled to, from itself on.
  std::vector<int> spans_;
  int width_ = 0;
  std::vector<double> entries_;
  std::vector<double> saved_;
  std::vector<double> pivots_;
  std::vector<double> scratch_;
};

}  // namespace bubblecover::detail
