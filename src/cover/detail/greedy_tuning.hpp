#pragma once

namespace bubblecover::detail {

/// The constants of the greedy search. They have no units. docs/cover.md names the maps on which
/// they were fitted.
struct GreedyTuning {
  /// The start's side gets this many queries before the goal's gets any, and then this many for
  /// each of the goal's, if both have the same clearance.
  float head_start;
  float start_bias;
  /// A query is placed beyond the parent's boundary by this share of the probe's predicted radius,
  /// or of the parent's radius if that is smaller.
  float overshoot;
  /// A predicted radius is at most this many times the radius of the probe's bubble.
  float max_growth;
  /// The obstacle model of `Probes::place_around`.
  float roundness;
  /// A probe is discarded if it is this near to another bubble, in radii of the smaller bubble.
  float discard_margin;
  /// Multiplies a probe's predicted radius after its query gave no usable bubble.
  float failed_probe_discount;
  /// A probe's cost falls by this share of its bubble's radius.
  float size_weight;
  /// The weight of the distance travelled in a probe's cost, when `path_cost_weight` is 0.
  float travel_weight;
  /// Halving a predicted radius costs the sum of two terms: a share of the distance from the start
  /// to the goal, and a share of the narrowest passable width.
  float penalty_per_distance;
  float penalty_per_width;
  /// After this many queries, and each time that their number has grown by half, that penalty is
  /// multiplied by `penalty_growth`, up to `max_penalty` times the distance.
  float first_raise;
  float penalty_growth;
  float max_penalty;
};

inline constexpr GreedyTuning greedy_tuning_2d{
    .head_start = 10,
    .start_bias = 1.5F,
    .overshoot = 0.27F,
    .max_growth = 1.4F,
    .roundness = 0.5F,
    .discard_margin = 0.75F,
    .failed_probe_discount = 0.067F,
    .size_weight = 0.2F,
    .travel_weight = 0.15F,
    .penalty_per_distance = 0.02F,
    .penalty_per_width = 0.25F,
    .first_raise = 32,
    .penalty_growth = 1.2F,
    .max_penalty = 1,
};

inline constexpr GreedyTuning greedy_tuning_3d{
    .head_start = 57,
    .start_bias = 1.5F,
    .overshoot = 0.3F,
    .max_growth = 1.35F,
    .roundness = 0.8F,
    .discard_margin = 0.65F,
    .failed_probe_discount = 0.28F,
    .size_weight = 0.15F,
    .travel_weight = 0.15F,
    .penalty_per_distance = 0.005F,
    .penalty_per_width = 0.47F,
    .first_raise = 40,
    .penalty_growth = 1.36F,
    .max_penalty = 2.9F,
};

// In batches each call should advance far, so the search takes longer steps.
// Two probes of a bubble in one batch are at least `batch_spread` radii apart.
inline constexpr float batch_overshoot = 0.5F;
inline constexpr float batch_spread = 0.7F;

// In sharing the queries between the sides, each starts from this many, and the latest sample has
// this weight in the side's mean clearance.
inline constexpr float prior_samples = 8;
inline constexpr float clearance_smoothing = 0.2F;

}  // namespace bubblecover::detail
