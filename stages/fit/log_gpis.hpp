#pragma once

#include <optional>

#include "bubblecover/log_gpis/log_gpis.hpp"
#include "bubblecover/stages/fit/fit.hpp"
#include "bubblecover/stages/fit/lidar.hpp"

namespace bubblecover {

/// The fit "log_gpis", from the map's surfaces or from simulated scans of them.
class LogGpisFitter final : public Fitter {
 public:
  void declare(OptionSet& options) override;
  FieldPointer<2> fit(const FitInput<2>& input) const override;
  FieldPointer<3> fit(const FitInput<3>& input) const override;

 private:
  template <int Dim>
  TrainingSet<Dim> training_set(const FitInput<Dim>& input) const;

  LogGpisOptions model_;
  std::optional<double> spacing_;
  bool scanned_ = false;
  LidarStage lidar_;
};

}  // namespace bubblecover
