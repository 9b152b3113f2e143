#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

#include "bubblecover/lidar/survey.hpp"
#include "bubblecover/stages/fit/fit.hpp"

namespace bubblecover {

/// Map to simulated scans, for the fits that learn from them.
struct LidarStage {
  LidarOptions sensor;
  /// The poses come from the file or the list. With neither, they are generated.
  std::filesystem::path pose_file;
  std::vector<std::vector<double>> pose_list;
  std::optional<double> cell_size;
  std::int64_t seed = 0;

  void declare(OptionSet& options);

  template <int Dim>
  Survey<Dim> run(const FitInput<Dim>& input) const;
};

}  // namespace bubblecover
