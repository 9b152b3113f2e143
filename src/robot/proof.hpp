#pragma once

#include <cstdint>
#include <limits>

namespace bubblecover {

/// The work of proofs. Each adds its own, and stops before `poses` would exceed `max_poses`.
struct ProofEffort {
  std::int64_t poses = 0;
  /// The batches, of up to sixteen, in which they were measured.
  std::int64_t field_calls = 0;
  std::int64_t max_poses = std::numeric_limits<std::int64_t>::max();
};

enum class Verdict {
  /// Every pose of the motion is free.
  free,
  /// A pose is in collision or beyond a limit, or has too little room to prove anything.
  blocked,
  out_of_budget,
};

struct Proof {
  Verdict verdict = Verdict::free;
  /// If blocked, the parameter of such a pose, from 0 to 1. It need not be the first.
  double blocked_at = 0;

  explicit operator bool() const { return verdict == Verdict::free; }
};

}  // namespace bubblecover
