#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "bubblecover/trajectory/detail/hermite_spline.hpp"

namespace bubblecover::detail {

/// The Gauss-Newton system of a Hermite spline. Its unknowns are, in order, the states at the
/// start, the logarithm of the first duration, the states at the next junction, and so on.
///
/// Every term belongs to one segment, so the matrix is block tridiagonal. It is summed and factored
/// a segment at a time: add that segment's terms, then eliminate().
template <int Dim, int States>
class NewtonSystem {
 public:
  NewtonSystem(int dimension, int states)
      : dimension_(dimension),
        states_(states),
        front_(size() * width()),
        jacobian_(width()),
        least_pivots_(block()) {}

  /// How many unknowns a junction has, and how many with the duration after it.
  int junction() const { return states() * n(); }
  int block() const { return junction() + 1; }

  void begin(int segments) {
    rows_.resize((segments + 1) * block() * width());
    eliminated_ = 0;
    std::ranges::fill(front_, 0.0);
  }

  /// A vector that depends on the segment: linearly on the states at its ends, by `weights`, and on
  /// the logarithm of its duration with the derivative `by_duration`.
  struct Quantity {
    Weights weights;
    Vector<double, Dim> by_duration;
  };

  /// Adds a term in the quantity whose Hessian is `stiffness` times the identity, and whose
  /// gradient is `stiffness` times `offset`, or zero if that is null.
  void add_isotropic(const Quantity& quantity, double stiffness, const double* offset) {
    const double* by_duration = quantity.by_duration.data();
    for (int a = 0; a < slots(); ++a) {
      if (quantity.weights[a] == 0) continue;
      const double weight = stiffness * quantity.weights[a];
      for (int b = 0; b < slots(); ++b) gram_[a][b] += weight * quantity.weights[b];
      for (int i = 0; i < n(); ++i) {
        const int unknown = column(a) + i;
        at(std::min(unknown, junction()), std::max(unknown, junction())) += weight * by_duration[i];
        if (offset != nullptr) at(unknown, size()) += weight * offset[i];
      }
    }
    at(junction(), junction()) += stiffness * dot(by_duration, by_duration, n());
    if (offset != nullptr) at(junction(), size()) += stiffness * dot(by_duration, offset, n());
  }

  /// Adds a term in the quantity's component along the unit vector `direction`, with the first
  /// derivative `force` and the second `stiffness`.
  void add_directed(const Quantity& quantity, const double* direction, double stiffness,
                    double force) {
    double* __restrict jacobian = jacobian_.data();
    for (int a = 0; a < slots(); ++a) {
      for (int i = 0; i < n(); ++i) jacobian[column(a) + i] = quantity.weights[a] * direction[i];
    }
    jacobian[junction()] = dot(quantity.by_duration.data(), direction, n());
    int end = size();
    while (end > 0 && jacobian[end - 1] == 0) --end;
    for (int row = 0; row < end; ++row) {
      if (jacobian[row] == 0) continue;
      add_multiple(&at(row, 0), jacobian, stiffness * jacobian[row], row, end);
      at(row, size()) += force * jacobian[row];
    }
  }

  /// Adds a term in the logarithm of the duration alone. `seconds` is the duration.
  void add_duration(double seconds, double stiffness, double force) {
    at(junction(), junction()) += stiffness;
    at(junction(), size()) += force;
    at(junction(), size() + 1) += seconds;
  }

  /// Eliminates the junction before the segment, and its duration. The first `pinned` states of the
  /// junction do not change. A last call, with the duration pinned, eliminates the goal.
  void eliminate(int pinned, bool duration_is_pinned) {
    spread_gram();
    for (int k = 0; k < block(); ++k) least_pivots_[k] = 1e-14 * at(k, k);
    double* saved = &rows_[eliminated_++ * block() * width()];
    for (int k = 0; k < block(); ++k, saved += width()) {
      if (k < pinned * n() || (k == junction() && duration_is_pinned) || !(least_pivots_[k] > 0)) {
        std::fill_n(saved, width(), 0.0);
        continue;
      }
      std::copy_n(&at(k, 0), width(), saved);
      const double inverse = 1 / std::max(saved[k], least_pivots_[k]);
      for (int row = k + 1; row < size(); ++row) {
        add_multiple(&at(row, 0), saved, -inverse * saved[row], row, width());
      }
      saved[k] = inverse;
    }
    shift_front();
  }

  /// Writes the Newton step, in blocks, and returns the objective's slope along it. If
  /// `keeps_total`, the step does not change the sum of the durations to first order.
  double solve(bool keeps_total, std::vector<double>& step) const {
    const int count = eliminated_ * block();
    const double multiplier = keeps_total ? total_time_multiplier() : 0;
    step.assign(count + block(), 0.0);
    double slope = 0;
    for (int index = count - 1; index >= 0; --index) {
      const int k = index % block();
      const double* row = &rows_[index * width()];
      const double* known = &step[index - k];
      const double gradient = row[size()] + multiplier * row[size() + 1];
      double sum = gradient;
      for (int j = k + 1; j < size(); ++j) sum += row[j] * known[j];
      step[index] = -row[k] * sum;
      slope -= row[k] * gradient * gradient;
    }
    return slope;
  }

 private:
  int n() const { return extent<Dim>(dimension_); }
  int states() const { return extent<States>(states_); }
  int slots() const { return 2 * states(); }
  /// A segment's unknowns. Each row also has the gradients of the objective and of the total time.
  int size() const { return block() + junction(); }
  int width() const { return size() + 3; }
  int column(int slot) const { return slot * n() + (slot >= states() ? 1 : 0); }
  /// Only the upper triangle has a meaning.
  double& at(int row, int column) { return front_[row * width() + column]; }

  /// Works on whole pairs, which vectorises, and so may also touch the entries next to the range.
  static void add_multiple(double* __restrict target, const double* __restrict source,
                           double factor, int begin, int end) {
    for (int j = begin & ~1; j < end; j += 2) {
      target[j] += factor * source[j];
      target[j + 1] += factor * source[j + 1];
    }
  }

  void spread_gram() {
    for (int a = 0; a < slots(); ++a) {
      for (int b = a; b < slots(); ++b) {
        for (int i = 0; i < n(); ++i) at(column(a) + i, column(b) + i) += gram_[a][b];
      }
      std::fill_n(gram_[a].begin(), slots(), 0.0);
    }
  }

  /// What is left of the junction after the segment begins the next segment's sum.
  void shift_front() {
    for (int row = 0; row < junction(); ++row) {
      for (int j = 0; j < junction(); ++j) at(row, j) = at(block() + row, block() + j);
      for (int j = junction(); j < size(); ++j) at(row, j) = 0;
      for (int j = size(); j < width(); ++j) at(row, j) = at(block() + row, j);
    }
    std::fill(&at(junction(), 0), front_.data() + front_.size(), 0.0);
  }

  double total_time_multiplier() const {
    double across = 0;
    double square = 0;
    for (int index = 0; index < eliminated_ * block(); ++index) {
      const double* row = &rows_[index * width()];
      across += row[index % block()] * row[size() + 1] * row[size()];
      square += row[index % block()] * row[size() + 1] * row[size() + 1];
    }
    return square > 0 ? -across / square : 0;
  }

  int dimension_;
  int states_;
  int eliminated_ = 0;
  /// The present segment's matrix, but for its isotropic part, which is the same for every axis.
  std::vector<double> front_;
  SegmentWeights gram_{};
  /// The eliminated rows, each with the reciprocal of its pivot on the diagonal.
  std::vector<double> rows_;
  std::vector<double> jacobian_;
  std::vector<double> least_pivots_;
};

}  // namespace bubblecover::detail
