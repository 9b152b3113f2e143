#include "bubblecover/pipeline/experiment/manifest.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>

#include "bubblecover/geometry/random.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover {
namespace {

void read_settings(EnvironmentEntry& entry) {
  const Json& options = entry.options;
  entry.repeats = options.at("repeats");
  entry.seed = options.at("seed");
  entry.robot_radius = options.at("robot_radius");
  if (options.contains("time_limit")) entry.time_limit = options.at("time_limit").get<double>();
  entry.clearance_tolerance = options.at("metrics").at("clearance_tolerance");
  entry.examples = options.at("metrics").at("examples");
  for (const Json& what : options.at("metrics").at("save")) {
    entry.saved |= what == "covers" ? saved_cover : saved_trajectory;
  }
}

void add_entry(Digest& digest, const Entry& entry) {
  digest.add(entry.swept.dump())
      .add(compact(entry.options))
      .add(static_cast<std::int64_t>(entry.id));
}

}  // namespace

std::string as_text(const Json& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}

Json joints_as_json(std::span<const JointLabel> joints) {
  Json list = Json::array();
  for (const auto& [name, unit] : joints) list.push_back({{"name", name}, {"unit", unit}});
  return list;
}

std::uint64_t hash_combine(std::uint64_t first, std::uint64_t second) {
  return Random(Random(first).bits() ^ second).bits();
}

std::uint64_t query_id(std::span<const double> pair) {
  std::uint64_t id = pair.size();
  // Adding zero turns -0 into 0.
  for (const double x : pair) id = hash_combine(id, std::bit_cast<std::uint64_t>(x + 0.0));
  return id;
}

std::string Entry::label() const {
  std::vector<std::string> values;
  for (const auto& [key, value] : swept.items()) values.push_back(key + "=" + as_text(value));
  return values.empty() ? name : fmt::format("{} ({})", name, fmt::join(values, ", "));
}

std::string TrialKey::id() const {
  return fmt::format("{:016x}",
                     hash_combine(hash_combine(hash_combine(environment, planner), query), repeat));
}

void Manifest::complete() {
  first_rows_ = {0};
  for (EnvironmentEntry& entry : environments) {
    read_settings(entry);
    entry.query_ids.resize(entry.queries());
    for (std::int64_t i = 0; i < entry.queries(); ++i) entry.query_ids[i] = query_id(entry.pair(i));
    first_rows_.push_back(trials() + std::ssize(planners) * entry.queries() * entry.repeats);
  }
}

std::int64_t Manifest::row_of(const Trial& trial) const {
  const EnvironmentEntry& entry = environments[trial.environment];
  const auto planner = static_cast<std::int64_t>(trial.planner);
  return first_rows_[trial.environment] +
         (planner * entry.queries() + trial.query) * entry.repeats + trial.repeat;
}

Trial Manifest::trial_at(std::int64_t row) const {
  const std::size_t environment =
      std::ranges::upper_bound(first_rows_, row) - first_rows_.begin() - 1;
  const EnvironmentEntry& entry = environments[environment];
  const std::int64_t within = row - first_rows_[environment];
  return {environment, static_cast<std::size_t>(within / entry.repeats / entry.queries()),
          within / entry.repeats % entry.queries(), within % entry.repeats};
}

TrialKey Manifest::key_of(const Trial& trial) const {
  const EnvironmentEntry& entry = environments[trial.environment];
  return {entry.id, planners[trial.planner].id, entry.query_ids[trial.query], trial.repeat};
}

Saved Manifest::arrays_to_save(const Trial& trial) const {
  const EnvironmentEntry& entry = environments[trial.environment];
  return entry.saved | (trial.repeat == 0 && trial.query < entry.examples ? saved_example : 0);
}

bool Manifest::explores() const {
  return std::ranges::any_of(planners,
                             [](const Entry& entry) { return entry.options.contains("explore"); });
}

std::string_view Manifest::length_unit() const {
  if (std::ranges::none_of(environments, &EnvironmentEntry::has_joints)) return "m";
  if (!std::ranges::all_of(environments, &EnvironmentEntry::has_joints))
    return "m, or rad for an arm";
  const auto slides = [](const EnvironmentEntry& entry) {
    return std::ranges::count(entry.joints, "m", &JointLabel::unit) > 0;
  };
  return std::ranges::any_of(environments, slides) ? "rad, or m for a prismatic joint" : "rad";
}

std::string Manifest::digest() const {
  Digest digest;
  digest.add(compact(config));
  for (const EnvironmentEntry& entry : environments) {
    add_entry(digest, entry);
    digest.add(entry.pairs).add(entry.optimal_lengths);
  }
  for (const Entry& entry : planners) add_entry(digest, entry);
  return digest.hex().substr(0, 16);
}

}  // namespace bubblecover
