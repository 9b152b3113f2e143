#include "bubblecover/trajectory/detail/quasi_newton.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

namespace bubblecover::detail {
namespace {

using Numbers = std::vector<double>;

constexpr std::size_t memory = 24;
constexpr std::size_t stall_steps = 5;
constexpr double longest_step = 1;

double inner(const Numbers& a, const Numbers& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

Numbers plus(Numbers sum, double factor, const Numbers& other) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * other[i];
  return sum;
}

/// The L-BFGS approximation from the latest steps, applied by the two-loop recursion.
class InverseHessian {
 public:
  bool empty() const { return pairs_.empty(); }
  void reset() { pairs_.clear(); }

  void update(Numbers step, Numbers change) {
    const double product = inner(step, change);
    if (!(product > 1e-8 * std::sqrt(inner(step, step) * inner(change, change)))) return;
    if (pairs_.size() == memory) pairs_.pop_back();
    pairs_.push_front({std::move(step), std::move(change), product});
  }

  Numbers times(Numbers vector) const {
    if (empty()) return vector;
    Numbers alphas;
    for (const auto& [step, change, product] : pairs_) {
      alphas.push_back(inner(step, vector) / product);
      vector = plus(std::move(vector), -alphas.back(), change);
    }
    // The initial scale is the geometric mean of the usual two, s.y / y.y and s.s / s.y, since only
    // a few directions have high curvature.
    const Secant& latest = pairs_.front();
    const double scale =
        std::sqrt(inner(latest.step, latest.step) / inner(latest.change, latest.change));
    for (double& x : vector) x *= scale;
    for (std::size_t k = pairs_.size(); k-- > 0;) {
      const double factor = alphas[k] - inner(pairs_[k].change, vector) / pairs_[k].product;
      vector = plus(std::move(vector), factor, pairs_[k].step);
    }
    return vector;
  }

 private:
  struct Secant {
    Numbers step;
    Numbers change;
    double product;
  };

  std::deque<Secant> pairs_;
};

/// The quasi-Newton step in the unknowns whose bounds are not active.
Numbers search_direction(const InverseHessian& inverse_hessian, const LbfgsOptions& search,
                         const Numbers& x, const Numbers& gradient) {
  const auto masked = [&](Numbers vector) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (gradient[i] > 0 ? x[i] <= search.lower[i] : x[i] >= search.upper[i]) vector[i] = 0;
    }
    return vector;
  };
  Numbers step = masked(inverse_hessian.times(masked(gradient)));
  double largest = 0;
  for (const double entry : step) largest = std::max(largest, std::abs(entry));
  if (!(largest > 0)) return Numbers(x.size());
  const double scale =
      inverse_hessian.empty() ? 0.2 / largest : std::min(1.0, longest_step / largest);
  for (double& entry : step) entry *= -scale;
  return step;
}

}  // namespace

void minimize_lbfgs(const std::function<ValueAndGradient(const Numbers&)>& function,
                    const LbfgsOptions& search, Numbers& x) {
  ValueAndGradient here = function(x);
  InverseHessian inverse_hessian;
  Numbers values{here.value};
  int evaluations = 1;
  while (std::isfinite(here.value) && evaluations < search.max_evaluations) {
    const Numbers direction = search_direction(inverse_hessian, search, x, here.gradient);
    bool moved = false;
    // A backtracking line search with Armijo's condition.
    for (double length = 1; !moved && length > 1e-3 && inner(direction, here.gradient) < 0;) {
      Numbers next = plus(x, length, direction);
      for (std::size_t i = 0; i < x.size(); ++i) {
        next[i] = std::clamp(next[i], search.lower[i], search.upper[i]);
      }
      ValueAndGradient there = function(next);
      ++evaluations;
      Numbers step = plus(next, -1, x);
      const double predicted = std::min(0.0, inner(step, here.gradient));
      const double change = there.value - here.value;
      moved = change < 1e-4 * predicted;
      if (moved) {
        inverse_hessian.update(std::move(step), plus(there.gradient, -1, here.gradient));
        x = std::move(next);
        here = std::move(there);
      } else {
        // Quadratic interpolation, kept between 0.1 and 0.5 of the last length.
        const double fraction = predicted / (2 * (predicted - change));
        length *= fraction > 0.1 ? std::min(fraction, 0.5) : 0.1;
      }
    }
    if (!moved && inverse_hessian.empty()) return;
    if (!moved) inverse_hessian.reset();
    values.push_back(here.value);
    if (values.size() > stall_steps &&
        values.end()[-1 - stall_steps] - here.value < search.min_decrease) {
      return;
    }
  }
}

}  // namespace bubblecover::detail
