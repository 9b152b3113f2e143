#pragma once

#include <memory>
#include <string>

#include "bubblecover/stages/fit/fitter.hpp"

namespace bubblecover {

/// Map to field.
struct FitStage {
  std::string type = "exact";
  std::shared_ptr<Fitter> fitter;

  void declare(OptionSet& options);

  template <int Dim>
  FieldPointer<Dim> run(const FitInput<Dim>& input) const {
    return fitter->fit(input);
  }
};

}  // namespace bubblecover
