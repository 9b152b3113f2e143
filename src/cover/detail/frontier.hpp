#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/cover/cover_builder.hpp"

namespace bubblecover::detail {

/// One side of the guided sampler's complete search: a tree of bubbles rooted at the start or the
/// goal, and a priority queue of the patches of their boundaries that are still to be tried.
///
/// A boundary's first patches are the faces of a cube, projected onto the sphere, with one face
/// towards the target. When a patch is popped, the field is queried at its centre. The patch is
/// later split in three, unless all of it is known to be covered or too near an obstacle.
template <int Dim>
class Frontier {
 public:
  /// Starts over from the cover's bubble `root`, heading for `target`.
  void begin(const CoverBuilder<Dim>& builder, std::uint32_t root, const Point<Dim>& target);

  /// True if no patch is left. Then no further path clears the robot by 1.5 times `min_radius`.
  bool exhausted() const { return queue_.empty(); }

  /// Processes the cheapest patch, with at most one query. True if it added a bubble to the cover.
  bool advance(CoverBuilder<Dim>& builder);

  /// This side's bubbles, numbered like its nodes.
  const BubbleIndex<Dim>& index() const { return index_; }
  std::uint32_t latest() const { return static_cast<std::uint32_t>(nodes_.size() - 1); }
  std::int64_t queries() const { return queries_; }

  /// Appends the cover's numbers of the bubbles from `node` back to the root.
  void trace(std::uint32_t node, std::vector<std::uint32_t>& chain) const;

 private:
  struct Node {
    Bubble<Dim> bubble;
    /// The unit normal of the Householder reflection that turns the first axis towards the target.
    Point<Dim> householder;
    double to_target;
    double travelled;
    double log_radius;
    std::uint32_t parent;
    std::uint32_t number;
  };

  /// What is known about a patch's centre. `other_faces` marks a placeholder for all faces of the
  /// cube but the first.
  enum class State : std::uint8_t { untried, covered, measured, other_faces };

  struct Patch {
    /// Its centre, on the cube of half side 1.
    Point<Dim> on_cube;
    std::uint32_t node;
    std::uint16_t face_axis;
    std::uint16_t splits;
    State state;
    /// Grows with the splits, and as the predicted radius shrinks. The patch's cost includes this
    /// times `small_bubble_penalty_`.
    float smallness = 0;
  };

  /// The size of a patch on the cube after a given number of splits.
  struct Level {
    double half_diagonal;
    /// How far the next split's outer parts lie from the centre.
    double step;
  };

  void add(const Bubble<Dim>& bubble, std::uint32_t number, std::uint32_t parent);
  Patch face(std::uint32_t node, int axis, double side) const;
  void push(Patch patch, double log_predicted_radius);
  void change_phase();
  Patch pop();
  void push_other_faces(std::uint32_t node);
  void split(const Patch& patch);
  bool try_center(Patch patch, const Point<Dim>& center, CoverBuilder<Dim>& builder);
  bool covers(const Patch& patch, const Point<Dim>& point, double depth) const;
  const Level& level(std::size_t splits);
  double patch_radius(const Patch& patch);

  Point<Dim> target_;
  /// In metres. The higher it is, the longer a detour the search makes to find larger bubbles.
  double small_bubble_penalty_ = 0;
  bool is_exploring_ = false;
  /// The number of queries at which the current phase ends.
  double phase_end_ = 0;
  double min_radius_ = 0;
  std::int64_t queries_ = 0;
  std::vector<Node> nodes_;
  std::vector<Patch> patches_;
  std::vector<std::uint32_t> free_slots_;
  /// A min-heap of costs and indices into `patches_`. The indices break ties in the same way on
  /// every standard library.
  std::vector<std::pair<double, std::uint32_t>> queue_;
  std::vector<Level> levels_;
  BubbleIndex<Dim> index_;
};

}  // namespace bubblecover::detail
