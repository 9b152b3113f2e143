#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>
#include <span>
#include <string>
#include <vector>

#include "bubblecover/io/error.hpp"
#include "bubblecover/pipeline/config/sections.hpp"

namespace bubblecover {

/// One combination of the sweeps in a part of the config.
template <class Section>
struct Resolved {
  Section section;
  /// Its location in the config, for messages: "sweep.json: planners[1]".
  std::string place;
  /// The swept values, by key.
  Json swept;
  /// Every option, defaults included.
  Json options;
  /// The options that results depend on.
  Json identity;

  /// Calls `work`, and prefixes any InputError from it with `place` and `key`.
  template <class Work>
  auto at_key(const std::string& key, Work work) const {
    try {
      return work();
    } catch (const InputError& error) {
      throw InputError(place + "." + key + ": " + error.what());
    }
  }
};

/// A config with its sweeps expanded and every option checked.
struct Config {
  std::string file;
  /// The folder that its relative paths start from.
  std::filesystem::path folder;
  /// As written, with the overrides and the name added. Reading it again gives the same config.
  Json written;
  /// As written, with the defaults filled in.
  Json resolved;
  std::vector<Resolved<Settings>> settings;
  std::vector<Resolved<EnvironmentConfig>> environments;
  std::vector<Resolved<PlannerConfig>> planners;
};

/// The planners' defaults: those of the environments' robots if all agree, and else a ball's.
std::optional<SpaceDefaults> common_defaults(const Config& config);

/// Throws InputError, naming `file`, the key and the rule. Paths are relative to `folder`.
Config read_config(Json document, const std::string& file, const std::filesystem::path& folder);

/// Reads a config file and applies each `KEY=VALUE` of `overrides`. Paths are relative to `folder`,
/// or if that is empty to the file's own.
Config load_config(const std::filesystem::path& path, std::span<const std::string> overrides = {},
                   const std::filesystem::path& folder = {});

}  // namespace bubblecover
