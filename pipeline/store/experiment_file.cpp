#include "bubblecover/pipeline/store/experiment_file.hpp"

#include <fmt/format.h>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/pipeline/store/map_drawing.hpp"
#include "bubblecover/pipeline/store/robot_drawing.hpp"

namespace bubblecover {
namespace {

Group write_entry(const Group& list, std::size_t index, const Entry& entry) {
  Group group = list.add_group(std::to_string(index));
  group.set("name", entry.name);
  group.set("swept", entry.swept);
  group.set("options", entry.options);
  group.set("id", fmt::format("{:016x}", entry.id));
  return group;
}

void read_entry(const Group& group, Entry& entry) {
  entry.name = group.attribute("name");
  entry.swept = group.json_attribute("swept");
  entry.options = group.json_attribute("options");
  entry.id = std::stoull(group.attribute("id").get<std::string>(), nullptr, 16);
}

std::vector<JointLabel> read_joints(const Group& group, const EnvironmentEntry& entry) {
  std::vector<JointLabel> joints;
  if (!group.attribute("joints").is_null()) {
    for (const Json& joint : group.json_attribute("joints"))
      joints.push_back({joint.at("name"), joint.at("unit")});
  } else if (entry.options.contains("arm")) {
    // Older files do not list the joints of a planar arm.
    for (int i = 0; i < entry.dimension; ++i) joints.push_back({fmt::format("q{}", i)});
  }
  return joints;
}

void write_environment(const Group& group, const EnvironmentEntry& entry,
                       const Environment& environment) {
  group.set("dimension", entry.dimension);
  group.set("map", environment.map);
  if (entry.has_joints()) group.set("joints", joints_as_json(entry.joints));
  group.set("field_mean_error", environment.field_error.mean);
  group.set("field_rms_error", environment.field_error.rms);
  group.set("field_max_underestimate", environment.field_error.max_underestimate);
  group.set("field_max_overestimate", environment.field_error.max_overestimate);
  if (const AnyFreeSample& sample = environment.free_sample)
    group.set("free_volume", std::visit([](const auto& each) { return each.volume(); }, *sample));
  group.write_array("queries", entry.pairs, {2, static_cast<std::size_t>(entry.dimension)});
  group.write_array("optimal_lengths", entry.optimal_lengths, {});
}

}  // namespace

std::string describe_experiment(const Experiment& experiment, const VersionRule& versions) {
  const Manifest& manifest = experiment.manifest;
  const Group file = Group::create_in_memory();
  file.set("format_version", format_version);
  file.set("name", as_text(manifest.config["name"]));
  file.set("config", manifest.config);
  file.set("sources", versions.sources);
  file.set("other_versions", versions.others);
  file.set("warnings", Json(experiment.warnings));

  const Group environments = file.add_group("environments");
  for (std::size_t i = 0; i < manifest.environments.size(); ++i) {
    const EnvironmentEntry& entry = manifest.environments[i];
    write_environment(write_entry(environments, i, entry), entry, experiment.environments[i]);
  }
  write_robots(file, experiment);
  const Group planners = file.add_group("planners");
  for (std::size_t i = 0; i < manifest.planners.size(); ++i)
    write_entry(planners, i, manifest.planners[i]);

  const Group maps = file.add_group("maps");
  Json checksums = Json::object();
  for (std::size_t i = 0; i < experiment.maps.size(); ++i) {
    const LoadedMap& map = experiment.maps[i];
    write_map_drawing(maps.add_group(std::to_string(i)), map);
    checksums[map.path.string()] = map.ingested.sha256;
    for (std::size_t k = 0; k < map.ingested.companion_sha256.size(); ++k) {
      checksums[map.ingested.file.companions[k].string()] = map.ingested.companion_sha256[k];
    }
  }
  file.set("map_checksums", checksums);
  return file.bytes();
}

Manifest read_manifest(const Group& file) {
  Manifest manifest;
  manifest.config = file.json_attribute("config");
  const Group environments = file.group("environments");
  for (const std::string& name : environments.names()) {
    const Group group = environments.group(name);
    EnvironmentEntry& entry = manifest.environments.emplace_back();
    read_entry(group, entry);
    entry.dimension = group.attribute("dimension");
    entry.joints = read_joints(group, entry);
    entry.pairs = group.read_all<Reals>("queries");
    entry.optimal_lengths = group.read_all<Reals>("optimal_lengths");
    if (std::ssize(entry.pairs) != entry.queries() * 2 * entry.dimension) {
      throw Hdf5Error("the queries have the wrong shape");
    }
  }
  const Group planners = file.group("planners");
  for (const std::string& name : planners.names()) {
    read_entry(planners.group(name), manifest.planners.emplace_back());
  }
  manifest.complete();
  return manifest;
}

ExperimentFile read_experiment_file(const Folder& folder) {
  const std::filesystem::path path = folder.experiment();
  if (!exists(path)) {
    throw InputError(fmt::format("{}: no experiment has been started here: there is no {}",
                                 folder.root.string(), path.filename().string()));
  }
  ExperimentFile read;
  read.bytes = read_file(path);
  try {
    const Group file = Group::open_bytes(read.bytes);
    check_format(file, path);
    read.manifest = read_manifest(file);
    read.versions = {file.attribute("sources"), file.attribute("other_versions")};
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    throw InputError(fmt::format("{} is damaged ({}); run the config again, which loses no trial",
                                 path.string(), error.what()));
  }
  return read;
}

}  // namespace bubblecover
