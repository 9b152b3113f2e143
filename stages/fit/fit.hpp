#pragma once

#include <memory>
#include <string>

#include "bubblecover/stages/fit/fitter.hpp"
#include "bubblecover/stages/fit/margin.hpp"

namespace bubblecover {

/// Map to field.
struct FitStage {
  std::string type = "exact";
  std::shared_ptr<Fitter> fitter;
  double margin = 0;

  void declare(OptionSet& options);

  template <int Dim>
  FieldPointer<Dim> run(const FitInput<Dim>& input) const {
    return with_margin(fitter->fit(input), margin);
  }
};

}  // namespace bubblecover
