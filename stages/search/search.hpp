#pragma once

#include <string>

#include "bubblecover/search/search.hpp"
#include "bubblecover/stages/options/options.hpp"

namespace bubblecover {

/// Cover to bubble path.
struct SearchStage {
  /// Empty if the config names none, until `choose_default` is called.
  std::string type;

  void declare(OptionSet& options) {
    options.choice(
        "type", type, {"hausdorff", "taut"},
        "What a chain costs: its Hausdorff distances, or the length of a string pulled through it. "
        "By default `taut` for `guided` and `reusable`, and else `hausdorff`.");
  }

  void choose_default(const std::string& sampler) {
    if (type.empty()) type = sampler == "guided" || sampler == "reusable" ? "taut" : "hausdorff";
  }

  SearchCost cost() const { return type == "taut" ? SearchCost::taut : SearchCost::hausdorff; }
};

}  // namespace bubblecover
