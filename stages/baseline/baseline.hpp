#pragma once

#include <string>

#include "bubblecover/baseline/baseline.hpp"
#include "bubblecover/stages/options/options.hpp"

namespace bubblecover {

/// Field and query to path, by one of OMPL's planners, in place of cover, search and optimize.
struct BaselineStage {
  std::string type;
  BaselineOptions planner;
  Budget budget;

  void declare(OptionSet& options);
};

}  // namespace bubblecover
