#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bubblecover/map/read_options.hpp"
#include "bubblecover/stages/options/options.hpp"

// Options whose values are points, boxes and rigid transforms.
namespace bubblecover {

/// Empty while it is unset.
Option point_option(std::string name, std::vector<double>& target, std::string meaning);
Option box_option(std::string name, std::optional<Box<any_dimension>>& target, std::string meaning);
Option band_option(std::string name, std::optional<HeightBand>& target, std::string meaning);

/// A rigid transform as a config gives it: by angles and a translation, or by a matrix.
class TransformOptions {
 public:
  void declare(OptionSet& options);
  Placement<3> placement() const;

 private:
  double roll_degrees_ = 0;
  double pitch_degrees_ = 0;
  double yaw_degrees_ = 0;
  std::vector<double> translation_;
  std::vector<std::vector<double>> matrix_;
};

}  // namespace bubblecover
