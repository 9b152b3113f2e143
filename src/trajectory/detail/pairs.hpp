#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "bubblecover/trajectory/detail/program.hpp"

namespace bubblecover::detail {

/// A SIMD vector that holds the same quantity for two terms. Every 64-bit processor has registers
/// of this width, and each lane rounds as a plain double does.
using Pair = double __attribute__((vector_size(2 * sizeof(double))));

inline Pair broadcast(double value) { return Pair{value, value}; }
inline double sum(Pair pair) { return pair[0] + pair[1]; }
inline Pair lane_max(Pair a, Pair b) { return a > b ? a : b; }
inline Pair lane_sqrt(Pair pair) { return Pair{std::sqrt(pair[0]), std::sqrt(pair[1])}; }

/// Terms taken two at a time, with stencils padded by zero weights to a common size. An odd one out
/// is paired with a term that is always zero.
template <int Dim>
class PairedTerms {
 public:
  PairedTerms(const Terms& terms, int points) : dimension_(terms.dimension) {
    stencils_.reserve((terms.size() + 1) / 2);
    weights_.reserve(terms.all_weights.size());
    for (int term = 0; term < terms.size(); term += 2) append(terms, term, points);
  }

  int size() const { return static_cast<int>(stencils_.size()); }
  const std::array<int, 2>& first_points(int pair) const { return stencils_[pair].first_points; }
  std::span<const Pair> weights(int pair) const {
    return {weights_.data() + stencils_[pair].first_weight, stencils_[pair].points};
  }

  /// Terms::gather() for both terms.
  void gather(int pair, const std::vector<double>& points, Pair* __restrict sums) const {
    const double* first = points.data() + first_points(pair)[0] * n();
    const double* second = points.data() + first_points(pair)[1] * n();
    for (int i = 0; i < n(); ++i) sums[i] = Pair{};
    for (const Pair weight : weights(pair)) {
      for (int i = 0; i < n(); ++i) sums[i] += weight * Pair{first[i], second[i]};
      first += n();
      second += n();
    }
  }

  /// Terms::scatter() for both terms.
  void scatter(int pair, const Pair* __restrict multipliers, std::vector<double>& totals) const {
    double* first = totals.data() + first_points(pair)[0] * n();
    double* second = totals.data() + first_points(pair)[1] * n();
    for (const Pair weight : weights(pair)) {
      add_lanes(weight, multipliers, n(), first, second);
      first += n();
      second += n();
    }
  }

  /// Adds lane 0 of weight * values to `first`, and lane 1 to `second`. They may be the same array.
  static void add_lanes(Pair weight, const Pair* __restrict values, int size, double* first,
                        double* second) {
    if (first == second) {
      for (int i = 0; i < size; ++i) first[i] += sum(weight * values[i]);
    } else {
      for (int i = 0; i < size; ++i) first[i] += (weight * values[i])[0];
      for (int i = 0; i < size; ++i) second[i] += (weight * values[i])[1];
    }
  }

 private:
  struct Stencil {
    std::array<int, 2> first_points;
    std::size_t points;
    std::size_t first_weight;
  };

  int n() const { return extent<Dim>(dimension_); }

  void append(const Terms& terms, int first_term, int points) {
    const int lanes = std::min(2, terms.size() - first_term);
    const int size =
        std::max(terms.stencils[first_term].points, terms.stencils[first_term + lanes - 1].points);
    Stencil stencil{{}, static_cast<std::size_t>(size), weights_.size()};
    for (int k = 0; k < size; ++k) weights_.push_back(Pair{});
    for (int lane = 0; lane < lanes; ++lane) {
      const int own = terms.stencils[first_term + lane].first_point;
      stencil.first_points[lane] = std::min(own, points - size);
      std::size_t index = stencil.first_weight + own - stencil.first_points[lane];
      for (const double weight : terms.weights(first_term + lane)) weights_[index++][lane] = weight;
    }
    stencils_.push_back(stencil);
  }

  int dimension_;
  std::vector<Stencil> stencils_;
  std::vector<Pair> weights_;
};

/// Reads a pair's two vectors from an array laid out as [term][size]. A missing term is zero.
inline void load_pair(const std::vector<double>& values, int pair, int size, Pair* lanes) {
  const double* first = &values[2 * pair * size];
  const bool complete = (2 * pair + 1) * size < std::ssize(values);
  for (int i = 0; i < size; ++i) lanes[i] = Pair{first[i], complete ? first[size + i] : 0};
}

/// The reverse of load_pair().
inline void store_pair(const Pair* lanes, int pair, int size, std::vector<double>& values) {
  double* first = &values[2 * pair * size];
  const bool complete = (2 * pair + 1) * size < std::ssize(values);
  for (int i = 0; i < size; ++i) {
    first[i] = lanes[i][0];
    if (complete) first[size + i] = lanes[i][1];
  }
}

}  // namespace bubblecover::detail
