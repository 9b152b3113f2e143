#pragma once

#include "bubblecover/robot/detail/pose_batch.hpp"
#include "bubblecover/robot/proof.hpp"

namespace bubblecover::detail {

/// Covers a motion with the regions that its measured poses prove. The first round measures evenly
/// spread poses. Each later round measures within the gaps that are left, and only the checks that
/// left them. It knows nothing of the joints' limits.
class MotionProver {
 public:
  /// Call this first. With `from_free_poses`, the checks that no joint affects are left out.
  void begin(const CollisionModel& model, bool from_free_poses);

  /// Each puts the check that blocked it first, for the next proof.
  Proof prove_edge(std::span<const double> from, std::span<const double> to, ProofEffort& effort);
  Proof prove_bezier(std::span<const double> control_points, ProofEffort& effort);

  /// One bit for each of one to sixteen poses, as [pose][joint], that is not free. It ignores the
  /// budget.
  unsigned find_blocked(std::span<const double> poses, ProofEffort& effort);

 private:
  /// An interval of the motion's parameter, and how far the pose at its middle proves it.
  struct Piece {
    double middle;
    double half_width;
    double reach = 0;
  };
  struct Gap {
    double low;
    double high;
    /// How many poses it will take.
    int pieces;
  };
  /// For each lane.
  using Times = std::array<double, Row::size>;

  /// `place` fills in the batch's values and rates, given the times.
  template <class Place>
  Proof prove(double travel, Place place, ProofEffort& effort);
  template <class Place>
  Proof measure_pieces(std::span<const int> checks, Place place, ProofEffort& effort);
  void measure(std::span<const int> checks, Measure what, ProofEffort& effort);
  void find_gaps();
  void divide_gaps();

  const CollisionModel* model_ = nullptr;
  PoseBatch batch_;
  std::vector<int> checks_;
  std::vector<int> open_checks_;
  std::vector<Piece> pieces_;
  std::vector<Gap> gaps_;
  /// For de Casteljau's algorithm.
  std::vector<Times> blend_;
};

}  // namespace bubblecover::detail
