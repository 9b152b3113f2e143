#pragma once

#include <memory>
#include <string>

#include "bubblecover/stages/cover/sampler.hpp"

namespace bubblecover {

/// Field and query to cover.
struct CoverStage {
  std::string type = "guided";
  double min_radius = CoverSettings().min_radius;
  Budget budget;
  std::shared_ptr<Sampler> sampler;

  void declare(OptionSet& options);
};

}  // namespace bubblecover
