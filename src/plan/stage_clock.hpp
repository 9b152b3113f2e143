#pragma once

#include <chrono>
#include <utility>

#include "bubblecover/budget/cpu_clock.hpp"
#include "bubblecover/cover/cover_builder.hpp"

namespace bubblecover {

/// Times stages that follow each other. A clock that is not read gives 0.
class StageClock {
 public:
  explicit StageClock(Clocks clocks)
      : clocks_(clocks),
        cpu_began_(clocks == Clocks::wall_and_cpu ? thread_cpu_seconds() : 0),
        began_(now()),
        stage_began_(began_) {}

  /// Begins the next stage, and returns the seconds of the one that ends.
  double end_stage() {
    const Time previous = std::exchange(stage_began_, now());
    return std::chrono::duration<double>(stage_began_ - previous).count();
  }

  /// The CPU time of the stages that have ended.
  double cpu_seconds() const {
    if (clocks_ != Clocks::wall_and_cpu) return 0;
    return cpu_seconds_since(cpu_began_,
                             std::chrono::duration<double>(stage_began_ - began_).count());
  }

 private:
  using Time = std::chrono::steady_clock::time_point;

  Time now() const { return clocks_ == Clocks::none ? Time() : std::chrono::steady_clock::now(); }

  Clocks clocks_;
  double cpu_began_;
  Time began_;
  Time stage_began_;
};

}  // namespace bubblecover
