#pragma once

#include <array>
#include <span>
#include <vector>

#include "bubblecover/pipeline/store/hdf5.hpp"
#include "bubblecover/stages/planner/outcome.hpp"

namespace bubblecover {

/// A count of a trial that was stored before its column existed.
inline constexpr std::int64_t not_counted = -1;

/// The columns of `/trials` that come from an Outcome. `explores` adds those that only an exploring
/// planner fills. `message_width` is as `Column::width`.
std::vector<Column> outcome_columns(std::span<const Outcome> outcomes, bool explores,
                                    std::size_t message_width = 0);

/// Fills `outcomes` from the rows of `trials` that start at `first`. What an older file lacks
/// is `not_counted` or `not_measured`. Columns that are `already_read` are not read again.
void read_outcome_columns(const Group& trials, std::size_t first, std::span<Outcome> outcomes,
                          std::span<const Column> already_read = {});

/// The groups of arrays, each of which holds a slice per trial.
enum class Arrays { trajectories, covers, reachable_area, explorations };
inline constexpr std::array all_arrays{Arrays::trajectories, Arrays::covers, Arrays::reachable_area,
                                       Arrays::explorations};

const char* group_name(Arrays which);
bool has_arrays(const Outcome& outcome, Arrays which);
/// The outcome's size in memory, with its arrays.
std::size_t bytes_of(const Outcome& outcome);

/// Adds each outcome's slice to the flat arrays in their group of `parent`, and its end to their
/// offsets. Positions are in `unit`.
void write_arrays(const Group& parent, Arrays which, std::span<const Outcome> outcomes,
                  Storage storage, std::string_view unit = "m");

/// Fills the arrays of `outcomes` from those groups that `parent` has.
void read_arrays(const Group& parent, std::size_t first, std::span<Outcome> outcomes);

}  // namespace bubblecover
