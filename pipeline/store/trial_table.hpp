#pragma once

#include <span>
#include <vector>

#include "bubblecover/pipeline/experiment/manifest.hpp"
#include "bubblecover/pipeline/store/column.hpp"

namespace bubblecover {

/// What the columns of one coordinate of the starts and goals have in common.
struct Coordinate {
  std::string name;
  std::string units;
  std::string description;
};

/// The column `safe`.
Column safety_column(const Manifest& manifest, std::span<const Trial> trials,
                     std::span<const Outcome> outcomes);

/// Lays out trials as the columns of `/trials`: which trial, what it yielded, and its problem.
class TrialTable {
 public:
  TrialTable(const Manifest& manifest, std::size_t message_width);

  std::vector<Column> columns(std::span<const Trial> trials,
                              std::span<const Outcome> outcomes) const;

 private:
  /// A column with one value for each environment or each planner, to be looked up by trial.
  struct Label {
    Column by_entry;
    bool of_planner;
  };

  void add_problem(std::span<const Trial> trials, std::vector<Column>& columns) const;

  const Manifest& manifest_;
  std::size_t message_width_;
  std::vector<Coordinate> map_columns_;
  std::vector<Coordinate> joint_columns_;
  std::vector<Label> names_;
  std::vector<Label> swept_;
};

}  // namespace bubblecover
