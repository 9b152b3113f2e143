#pragma once

#include <optional>
#include <string>

#include "bubblecover/search/search.hpp"
#include "bubblecover/stages/options/options.hpp"

namespace bubblecover {

/// Cover to bubble path.
struct SearchStage {
  /// Until `settle`, empty if the config names none.
  std::string type;

  void declare(OptionSet& options) {
    options.choice(
        "type", type, {"hausdorff", "taut"},
        "What a chain costs: its Hausdorff distances, or the length of a string pulled through it. "
        "By default `taut` for `guided` and `reusable`, and else `hausdorff`.");
  }

  void settle(const std::string& sampler) {
    if (type.empty()) type = sampler == "guided" || sampler == "reusable" ? "taut" : "hausdorff";
  }

  /// `cover` is the builder's, or its first bubbles.
  template <int Dim>
  std::optional<BubblePath> run(const Cover<Dim>& cover, const CoverBuilder<Dim>& builder) const {
    return shortest_bubble_path(cover, builder,
                                type == "taut" ? SearchCost::taut : SearchCost::hausdorff);
  }
};

}  // namespace bubblecover
