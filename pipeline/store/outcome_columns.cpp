#include "bubblecover/pipeline/store/outcome_columns.hpp"

#include <algorithm>
#include <array>

namespace bubblecover {
namespace {

struct Scalar {
  const char* name;
  std::variant<std::int64_t Outcome::*, double Outcome::*, std::string Outcome::*> member;
  const char* units;
  const char* description;
  bool is_of_exploring = false;
};

constexpr std::array scalars{
    Scalar{"status", &Outcome::status, "",
           "solved, start_in_collision, goal_in_collision, no_path, budget_exhausted, "
           "optimizer_failed or error"},
    Scalar{"field_queries", &Outcome::field_queries, "1",
           "Positions at which the planner evaluated the field"},
    Scalar{"iterations", &Outcome::iterations, "1", "Iterations of the sampler or the baseline"},
    Scalar{"bubbles", &Outcome::bubbles, "1", "Bubbles in the cover; 0 for a baseline"},
    Scalar{"segment_count", &Outcome::segments, "1",
           "Segments of the trajectory; 0 where unsolved"},
    Scalar{"length", &Outcome::length, "m", "Arc length of the trajectory"},
    Scalar{"cost", &Outcome::cost, "m for length, else m^2 s^(1 - 2n) for the n-th derivative",
           "Value of the objective; a baseline's is its length"},
    Scalar{"cost_lower_bound", &Outcome::cost_lower_bound, "as cost",
           "No curve of the same form in the same bubbles costs less"},
    Scalar{"duration", &Outcome::duration, "s", "Time from start to goal along the trajectory"},
    Scalar{"min_clearance", &Outcome::min_clearance, "m",
           "Least distance from the trajectory to the map's own geometry, minus the robot radius"},
    Scalar{"seconds", &Outcome::seconds, "s", "Planning time, without metrics"},
    Scalar{"seconds_cpu", &Outcome::seconds_cpu, "s",
           "CPU time of the thread for what seconds covers"},
    Scalar{"seconds_cover", &Outcome::seconds_cover, "s", "Time in the stage cover"},
    Scalar{"seconds_search", &Outcome::seconds_search, "s", "Time in the stage search"},
    Scalar{"seconds_optimize", &Outcome::seconds_optimize, "s", "Time in the stage optimize"},
    Scalar{"seconds_baseline", &Outcome::seconds_baseline, "s", "Time in the baseline"},
    Scalar{"seconds_explore", &Outcome::seconds_explore, "s",
           "Time in the stage explore: taking in scans, growing the cover and replanning", true},
    Scalar{"seconds_slowest_step", &Outcome::seconds_slowest_step, "s",
           "Longest time from a scan to the next leg's trajectory", true},
    Scalar{"seconds_scan", &Outcome::seconds_scan, "s",
           "Time to simulate the scans, which is no part of seconds", true},
    Scalar{"distance_travelled", &Outcome::distance_travelled, "m",
           "Arc length of all that an exploring robot flew, solved or not", true},
    Scalar{"scans", &Outcome::scans, "1", "Scans that an exploring robot took", true},
    Scalar{"replans", &Outcome::replans, "1", "Its searches for a route, the first included", true},
    Scalar{"message", &Outcome::message, "", "The cause of an error, or a remark; mostly empty"},
};

struct Slice {
  Arrays group;
  const char* name;
  std::variant<Reals Outcome::*, Integers Outcome::*> member;
  std::string_view units;
  const char* description;
};

constexpr std::array slices{
    Slice{Arrays::trajectories, "durations", &Outcome::durations, "s", "One per segment"},
    Slice{Arrays::trajectories, "control_points", &Outcome::control_points, "m",
          "Bezier control points, as [segment][order + 1][dimension]"},
    Slice{Arrays::covers, "centers", &Outcome::centers, "m", "As [bubble][dimension]"},
    Slice{Arrays::covers, "radii", &Outcome::radii, "m", "One per bubble"},
    Slice{Arrays::covers, "path", &Outcome::path, "1",
          "Numbers within the trial's cover of the bubbles from start to goal"},
    Slice{Arrays::reachable_area, "share", &Outcome::reachable_share, "1",
          "Share of free space joined to the start, after 0, every, 2 * every, ... iterations"},
    Slice{Arrays::explorations, "positions", &Outcome::scan_positions, "m",
          "Where each scan was taken, as [scan][dimension]"},
    Slice{Arrays::explorations, "segment_ends", &Outcome::segment_ends, "1",
          "For each scan, the segments flown by the end of the leg that follows it"},
    Slice{Arrays::explorations, "bubble_begins", &Outcome::bubble_begins, "1",
          "For each scan, the first bubble of the trial's cover that is still trusted"},
    Slice{Arrays::explorations, "bubble_ends", &Outcome::bubble_ends, "1",
          "For each scan, the bubbles made so far"},
    Slice{Arrays::explorations, "returns", &Outcome::returns, "m",
          "A sample of the returns in the order seen, as [return][dimension]"},
    Slice{Arrays::explorations, "return_ends", &Outcome::return_ends, "1",
          "For each scan, where its returns end"},
    Slice{Arrays::explorations, "frontiers", &Outcome::frontiers, "m",
          "The largest frontiers that wait after each scan, as [frontier][centre, radius]"},
    Slice{Arrays::explorations, "frontier_ends", &Outcome::frontier_ends, "1",
          "For each scan, where its frontiers end"},
    Slice{Arrays::explorations, "routes", &Outcome::routes, "m",
          "The route beyond the leg that follows each scan, as [corner][dimension]"},
    Slice{Arrays::explorations, "route_ends", &Outcome::route_ends, "1",
          "For each scan, where its route's corners end"},
};

std::size_t size_of(const Slice& slice, const Outcome& outcome) {
  return std::visit([&](auto member) { return (outcome.*member).size(); }, slice.member);
}

std::string offsets_name(const Slice& slice) { return std::string(slice.name) + "_offsets"; }

template <class Values>
void write_slices(const Group& group, const Slice& slice, Values Outcome::*member,
                  std::span<const Outcome> outcomes, Storage storage) {
  const bool begun = group.has(slice.name);
  const auto before = static_cast<std::int64_t>(begun ? group.rows(slice.name) : 0);
  Values values;
  Integers offsets(begun ? 0 : 1, 0);
  for (const Outcome& outcome : outcomes) {
    values.insert(values.end(), (outcome.*member).begin(), (outcome.*member).end());
    offsets.push_back(before + std::ssize(values));
  }
  group.write({slice.name, std::string(slice.units), slice.description, std::move(values)},
              storage);
  group.write({offsets_name(slice), "1",
               "Row i has the values from offsets[i] up to offsets[i + 1]", std::move(offsets)},
              storage);
}

template <class Values>
void read_slices(const Group& group, const Slice& slice, Values Outcome::*member, std::size_t first,
                 std::span<Outcome> outcomes) {
  const auto offsets = group.read_as<Integers>(offsets_name(slice), first, outcomes.size() + 1);
  if (!std::ranges::is_sorted(offsets)) throw Hdf5Error(offsets_name(slice) + " does not ascend");
  const auto values = group.read_as<Values>(slice.name, offsets[0], offsets.back() - offsets[0]);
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
  return std::ranges::any_of(slices, [&](const Slice& slice) {
    return slice.group == which && size_of(slice, outcome) > 0;
  });
}

std::size_t bytes_of(const Outcome& outcome) {
  std::size_t bytes = sizeof outcome + outcome.message.size();
  for (const Slice& slice : slices) bytes += sizeof(double) * size_of(slice, outcome);
  return bytes;
}

std::vector<Column> outcome_columns(std::span<const Outcome> outcomes, bool explores,
                                    std::size_t message_width) {
  std::vector<Column> columns;
  for (const Scalar& scalar : scalars) {
    if (scalar.is_of_exploring && !explores) continue;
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

void read_outcome_columns(const Group& trials, std::size_t first, std::span<Outcome> outcomes) {
  for (const Scalar& scalar : scalars) {
    if (scalar.is_of_exploring && !trials.has(scalar.name)) continue;
    // Format version 1 lacks it.
    if (scalar.name == std::string_view("seconds_cpu") && !trials.has(scalar.name)) {
      for (Outcome& outcome : outcomes) outcome.seconds_cpu = not_measured;
      continue;
    }
    const auto scatter = [&]<class Value>(Value Outcome::*member) {
      auto values = trials.read_as<std::vector<Value>>(scalar.name, first, outcomes.size());
      for (std::size_t i = 0; i < outcomes.size(); ++i) outcomes[i].*member = std::move(values[i]);
    };
    std::visit(scatter, scalar.member);
  }
}

void write_arrays(const Group& parent, Arrays which, std::span<const Outcome> outcomes,
                  Storage storage, std::string_view unit) {
  const char* name = group_name(which);
  const Group group = parent.has(name) ? parent.group(name) : parent.add_group(name);
  for (Slice slice : slices) {
    if (slice.group != which) continue;
    if (slice.units == "m") slice.units = unit;
    std::visit([&](auto member) { write_slices(group, slice, member, outcomes, storage); },
               slice.member);
  }
}

void read_arrays(const Group& parent, std::size_t first, std::span<Outcome> outcomes) {
  for (const Slice& slice : slices) {
    if (!parent.has(group_name(slice.group))) continue;
    const Group group = parent.group(group_name(slice.group));
    std::visit([&](auto member) { read_slices(group, slice, member, first, outcomes); },
               slice.member);
  }
}

}  // namespace bubblecover
