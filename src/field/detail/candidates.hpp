#pragma once

// The candidates of a box are the shapes that may be the nearest somewhere in it.
//
// All bounds here rest on one fact. The squared distance to any set, minus |x|^2, is a minimum of
// linear functions of x, and so concave. A linear function that is below it at the corners of a box
// is below it in the whole box.

#include <vector>

#include "bubblecover/field/detail/shape_tree.hpp"
#include "bubblecover/geometry/box.hpp"

namespace bubblecover::detail {

/// A leaf of one of at most eight trees.
struct LeafId {
  std::uint32_t tree : 3;
  std::uint32_t number : 29;
};

inline LeafView leaf_of(std::span<const ShapeTree> trees, LeafId id) {
  return trees[id.tree].leaf(id.number);
}

/// Some of the shapes of a leaf, as one bit for each lane.
struct LeafSubset {
  LeafId leaf;
  unsigned lanes;
};

/// A leaf with candidates of a box. At `offset` from the box's lowest corner, their squared
/// distance is at least `linear_part(offset) + |offset|^2`.
template <int Dim>
struct Candidate {
  LeafId leaf;
  float constant;
  std::array<float, Dim> slope;

  double linear_part(const Point<Dim>& offset) const {
    double sum = constant;
    for (int axis = 0; axis < Dim; ++axis) sum += slope[axis] * offset[axis];
    return sum;
  }
};

inline constexpr std::size_t max_candidates = 128;

/// The candidates of the box that holds a query point.
template <int Dim>
struct CandidateList {
  std::span<const ShapeTree> trees;
  /// At most `max_candidates`.
  std::span<const Candidate<Dim>> candidates;
  /// The point minus the box's lowest corner.
  Point<Dim> offset;
  /// About how far a lower bound is below the truth. It affects only the speed.
  double looseness;
};

/// The same as for whole trees.
double distance_to_shapes(const CandidateList<2>& list, const double* point, double limit,
                          double* gradient);
double distance_to_shapes(const CandidateList<3>& list, const double* point, double limit,
                          double* gradient);

/// Finds the candidates of one box after another, and reuses its memory.
template <int Dim>
struct CandidateSearch {
  static constexpr int corners = 1 << Dim;
  /// Squared distances from the corners of the box, and last from its centre.
  using Samples = std::array<Octet, corners + 1>;

  /// Without ellipsoids, whose distances are only lower bounds.
  std::span<const ShapeTree> trees;
  /// A shape is no candidate where a side of these is nearer.
  Box<Dim> bounds;

  Box<Dim> box{};
  std::vector<LeafSubset> subsets{};
  /// The first ones are those of `subsets`.
  std::vector<Samples> samples{};
  std::vector<Octet> center_squares{};
  /// False only if no shape touches the box.
  bool may_touch = false;
  /// No candidate is farther than this from the centre.
  double reach = 0;
  /// More than any rounding error of a squared distance.
  double margin = 0;

  /// Measures `shapes` from the centre of `new_box`, which sets `may_touch`.
  void begin(const Box<Dim>& new_box, std::span<const LeafSubset> shapes);
  /// Sets `subsets` to the candidates among the same `shapes`.
  void prune(std::span<const LeafSubset> shapes);
  /// The lower bound for `subsets[index]`.
  Candidate<Dim> candidate(std::size_t index) const;
};

}  // namespace bubblecover::detail
