#pragma once

namespace bubblecover::detail {

/// A Givens rotation in Gentleman's form, which needs no square root. It merges a weighted row that
/// begins with `lead` into a row of a unit triangular factor.
class GivensRotation {
 public:
  /// A leading entry whose square nearly underflows counts as zero. With a zero pivot, the rotation
  /// would compute 0 / 0.
  static bool needed(double weight, double lead) { return weight * lead * lead > 1e-200; }

  /// Updates the factor's `pivot`, and leaves the `weight` of what remains of the row.
  GivensRotation(double& pivot, double& weight, double lead) : lead_(lead) {
    const double merged = pivot + weight * lead * lead;
    keep_ = pivot / merged;
    take_ = weight * lead / merged;
    pivot = merged;
    weight *= keep_;
  }

  /// Applies it to one of the later columns.
  void operator()(double& factor, double& entry) const {
    const double old = factor;
    factor = keep_ * old + take_ * entry;
    entry -= lead_ * old;
  }

 private:
  double lead_;
  double keep_;
  double take_;
};

}  // namespace bubblecover::detail
