#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "bubblecover/pipeline/experiment/manifest.hpp"

namespace bubblecover {

/// Finds the reasons not to trust an experiment's timings.
class TimingCheck {
 public:
  void add(const Trial& trial, const Outcome& outcome);
  /// `runs` are the provenances of the trials.
  std::vector<std::string> warnings(const Manifest& manifest, std::span<const Json> runs) const;

 private:
  struct Times {
    double wall = 0;
    double cpu = 0;

    double waiting_share() const;
  };

  Times total_;
  /// By environment and planner, since a short load spike may affect only one of them.
  std::map<std::pair<std::size_t, std::size_t>, Times> series_;
};

}  // namespace bubblecover
