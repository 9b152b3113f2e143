#include "bubblecover/pipeline/store/outcome_columns.hpp"

#include <algorithm>
#include <array>

namespace bubblecover {
namespace {

// Which files have a column. Older ones lack those that were added later.
enum Presence { always, added_later, if_exploring };

struct ScalarColumn {
  const char* name;
  std::variant<std::int64_t Outcome::*, double Outcome::*, std::string Outcome::*> member;
  const char* units;
  const char* description;
  Presence presence = always;
};

constexpr std::array scalars{
    ScalarColumn{"status", &Outcome::status, "",
                 "solved, start_in_collision, goal_in_collision, no_path, budget_exhausted, "
                 "optimizer_failed or error"},
    ScalarColumn{"field_queries", &Outcome::field_queries, "1",
                 "Positions at which the planner evaluated the field"},
    ScalarColumn{"field_calls", &Outcome::field_calls, "1",
                 "Calls to the field, each of one or more queries; -1 if not recorded",
                 added_later},
    ScalarColumn{"iterations", &Outcome::iterations, "1",
                 "Iterations of the sampler or the baseline"},
    ScalarColumn{"bubbles", &Outcome::bubbles, "1", "Bubbles in the cover; 0 for a baseline"},
    ScalarColumn{"segment_count", &Outcome::segments, "1",
                 "Segments of the trajectory; 0 where unsolved"},
    ScalarColumn{"length", &Outcome::length, "m", "Arc length of the trajectory"},
    ScalarColumn{"cost", &Outcome::cost,
                 "m for length, else m^2 s^(1 - 2n) for the n-th derivative",
                 "Value of the objective; a baseline's is its length"},
    ScalarColumn{"cost_lower_bound", &Outcome::cost_lower_bound, "as cost",
                 "No curve of the same form in the same bubbles costs less"},
    ScalarColumn{"duration", &Outcome::duration, "s",
                 "Time from start to goal along the trajectory"},
    ScalarColumn{
        "min_clearance", &Outcome::min_clearance, "m",
        "Least distance from the trajectory to the map's own geometry, minus the robot radius"},
    ScalarColumn{"seconds", &Outcome::seconds, "s", "Planning time, without metrics"},
    ScalarColumn{"seconds_cpu", &Outcome::seconds_cpu, "s",
                 "CPU time of the thread for what seconds covers", added_later},
    ScalarColumn{"seconds_cover", &Outcome::seconds_cover, "s", "Time in the stage cover"},
    ScalarColumn{"seconds_search", &Outcome::seconds_search, "s", "Time in the stage search"},
    ScalarColumn{"seconds_optimize", &Outcome::seconds_optimize, "s", "Time in the stage optimize"},
    ScalarColumn{"seconds_baseline", &Outcome::seconds_baseline, "s", "Time in the baseline"},
    ScalarColumn{"seconds_shared", &Outcome::seconds_shared, "s",
                 "Time to build the cover that trials share, which is no part of seconds",
                 added_later},
    ScalarColumn{"shared_bytes", &Outcome::shared_bytes, "bytes",
                 "Memory of the cover that trials share; -1 if not recorded", added_later},
    ScalarColumn{"seconds_explore", &Outcome::seconds_explore, "s",
                 "Time in the stage explore: taking in scans, growing the cover and replanning",
                 if_exploring},
    ScalarColumn{"seconds_slowest_step", &Outcome::seconds_slowest_step, "s",
                 "Longest time from a scan to the next leg's trajectory", if_exploring},
    ScalarColumn{"seconds_scan", &Outcome::seconds_scan, "s",
                 "Time to simulate the scans, which is no part of seconds", if_exploring},
    ScalarColumn{"distance_travelled", &Outcome::distance_travelled, "m",
                 "Arc length of all that an exploring robot flew, solved or not", if_exploring},
    ScalarColumn{"scans", &Outcome::scans, "1", "Scans that an exploring robot took", if_exploring},
    ScalarColumn{"replans", &Outcome::replans, "1", "Its searches for a route, the first included",
                 if_exploring},
    ScalarColumn{"message", &Outcome::message, "",
                 "The cause of an error, or a remark; mostly empty"},
};

struct ArrayColumn {
  Arrays group;
  const char* name;
  std::variant<Reals Outcome::*, Integers Outcome::*> member;
  std::string_view units;
  const char* description;
};

constexpr std::array array_columns{
    ArrayColumn{Arrays::trajectories, "durations", &Outcome::durations, "s", "One per segment"},
    ArrayColumn{Arrays::trajectories, "control_points", &Outcome::control_points, "m",
                "Bezier control points, as [segment][order + 1][dimension]"},
    ArrayColumn{Arrays::covers, "centers", &Outcome::centers, "m", "As [bubble][dimension]"},
    ArrayColumn{Arrays::covers, "radii", &Outcome::radii, "m", "One per bubble"},
    ArrayColumn{Arrays::covers, "path", &Outcome::path, "1",
                "Numbers within the trial's cover of the bubbles from start to goal"},
    ArrayColumn{
        Arrays::reachable_area, "share", &Outcome::reachable_share, "1",
        "Share of free space joined to the start, after 0, every, 2 * every, ... iterations"},
    ArrayColumn{Arrays::explorations, "positions", &Outcome::scan_positions, "m",
                "Where each scan was taken, as [scan][dimension]"},
    ArrayColumn{Arrays::explorations, "segment_ends", &Outcome::segment_ends, "1",
                "For each scan, the segments flown by the end of the leg that follows it"},
    ArrayColumn{Arrays::explorations, "bubble_begins", &Outcome::bubble_begins, "1",
                "For each scan, the first bubble of the trial's cover that is still trusted"},
    ArrayColumn{Arrays::explorations, "bubble_ends", &Outcome::bubble_ends, "1",
                "For each scan, the bubbles made so far"},
    ArrayColumn{Arrays::explorations, "returns", &Outcome::returns, "m",
                "A sample of the returns in the order seen, as [return][dimension]"},
    ArrayColumn{Arrays::explorations, "return_ends", &Outcome::return_ends, "1",
                "For each scan, where its returns end"},
    ArrayColumn{Arrays::explorations, "frontiers", &Outcome::frontiers, "m",
                "The largest frontiers that wait after each scan, as [frontier][centre, radius]"},
    ArrayColumn{Arrays::explorations, "frontier_ends", &Outcome::frontier_ends, "1",
                "For each scan, where its frontiers end"},
    ArrayColumn{Arrays::explorations, "routes", &Outcome::routes, "m",
                "The route beyond the leg that follows each scan, as [corner][dimension]"},
    ArrayColumn{Arrays::explorations, "route_ends", &Outcome::route_ends, "1",
                "For each scan, where its route's corners end"},
};

void mark_unrecorded(const ScalarColumn& column, std::span<Outcome> outcomes) {
  for (Outcome& outcome : outcomes) {
    if (const auto* count = std::get_if<std::int64_t Outcome::*>(&column.member))
      outcome.** count = not_counted;
    else
      outcome.*std::get<double Outcome::*>(column.member) = not_measured;
  }
}

std::size_t size_of(const ArrayColumn& column, const Outcome& outcome) {
  return std::visit([&](auto member) { return (outcome.*member).size(); }, column.member);
}

std::string offsets_name(const ArrayColumn& column) {
  return std::string(column.name) + "_offsets";
}

template <class Values>
void write_slices(const Group& group, const ArrayColumn& column, Values Outcome::*member,
                  std::span<const Outcome> outcomes, Storage storage) {
  const bool begun = group.has(column.name);
  const auto before = static_cast<std::int64_t>(begun ? group.rows(column.name) : 0);
  Values values;
  Integers offsets(begun ? 0 : 1, 0);
  for (const Outcome& outcome : outcomes) {
    values.insert(values.end(), (outcome.*member).begin(), (outcome.*member).end());
    offsets.push_back(before + std::ssize(values));
  }
  group.write({column.name, std::string(column.units), column.description, std::move(values)},
              storage);
  group.write({offsets_name(column), "1",
               "Row i has the values from offsets[i] up to offsets[i + 1]", std::move(offsets)},
              storage);
}

template <class Values>
void read_slices(const Group& group, const ArrayColumn& column, Values Outcome::*member,
                 std::size_t first, std::span<Outcome> outcomes) {
  const auto offsets = group.read_as<Integers>(offsets_name(column), first, outcomes.size() + 1);
  if (!std::ranges::is_sorted(offsets)) throw Hdf5Error(offsets_name(column) + " does not ascend");
  const auto values = group.read_as<Values>(column.name, offsets[0], offsets.back() - offsets[0]);
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    (outcomes[i].*member)
        .assign(values.begin() + (offsets[i] - offsets[0]),
                values.begin() + (offsets[i + 1] - offsets[0]));
  }
}

}  // namespace

const char* group_name(Arrays which) {
  constexpr std::array names{"trajectories", "covers", "reachable_area", "explorations"};
  return names[static_cast<std::size_t>(which)];
}

bool has_arrays(const Outcome& outcome, Arrays which) {
  return std::ranges::any_of(array_columns, [&](const ArrayColumn& column) {
    return column.group == which && size_of(column, outcome) > 0;
  });
}

std::size_t bytes_of(const Outcome& outcome) {
  std::size_t bytes = sizeof outcome + outcome.message.size();
  for (const ArrayColumn& column : array_columns)
    bytes += sizeof(double) * size_of(column, outcome);
  return bytes;
}

std::vector<Column> outcome_columns(std::span<const Outcome> outcomes, bool explores,
                                    std::size_t message_width) {
  std::vector<Column> columns;
  for (const ScalarColumn& scalar : scalars) {
    if (scalar.presence == if_exploring && !explores) continue;
    const auto gather = [&]<class Value>(Value Outcome::*member) {
      std::vector<Value> values;
      values.reserve(outcomes.size());
      for (const Outcome& outcome : outcomes) values.push_back(outcome.*member);
      columns.push_back({scalar.name, scalar.units, scalar.description, std::move(values)});
    };
    std::visit(gather, scalar.member);
  }
  columns.front().width = status::start_in_collision.size();
  columns.back().width = message_width;
  return columns;
}

void read_outcome_columns(const Group& trials, std::size_t first, std::span<Outcome> outcomes,
                          std::span<const Column> already_read) {
  for (const ScalarColumn& scalar : scalars) {
    if (scalar.presence != always && !trials.has(scalar.name)) {
      if (scalar.presence == added_later) mark_unrecorded(scalar, outcomes);
      continue;
    }
    const auto found = std::ranges::find(already_read, scalar.name, &Column::name);
    const auto scatter = [&]<class Value>(Value Outcome::*member) {
      using Values = std::vector<Value>;
      const Values* given =
          found == already_read.end() ? nullptr : std::get_if<Values>(&found->values);
      Values values = given ? *given : trials.read_as<Values>(scalar.name, first, outcomes.size());
      for (std::size_t i = 0; i < outcomes.size(); ++i) outcomes[i].*member = std::move(values[i]);
    };
    std::visit(scatter, scalar.member);
  }
}

void write_arrays(const Group& parent, Arrays which, std::span<const Outcome> outcomes,
                  Storage storage, std::string_view unit) {
  const char* name = group_name(which);
  const Group group = parent.has(name) ? parent.group(name) : parent.add_group(name);
  for (ArrayColumn column : array_columns) {
    if (column.group != which) continue;
    if (column.units == "m") column.units = unit;
    std::visit([&](auto member) { write_slices(group, column, member, outcomes, storage); },
               column.member);
  }
}

void read_arrays(const Group& parent, std::size_t first, std::span<Outcome> outcomes) {
  for (const ArrayColumn& column : array_columns) {
    if (!parent.has(group_name(column.group))) continue;
    const Group group = parent.group(group_name(column.group));
    std::visit([&](auto member) { read_slices(group, column, member, first, outcomes); },
               column.member);
  }
}

}  // namespace bubblecover
