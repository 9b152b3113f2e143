#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "bubblecover/map/map.hpp"
#include "bubblecover/map/read_options.hpp"

namespace bubblecover {

struct MoveItScene;

struct MapFile {
  AnyMap map;
  std::string format;
  /// What counts as free, in words.
  std::string free_space;
  /// How many of a grid's cells the file leaves unknown.
  std::size_t unknown_cells = 0;
  /// The other files that the map was read from, such as the image of a ROS map.
  std::vector<std::filesystem::path> companions;
  /// What was dropped or assumed, and what looks wrong.
  std::vector<std::string> warnings;
  /// Of a MoveIt scene: the objects' names, and what it says about the robot. See moveit.hpp.
  std::shared_ptr<const MoveItScene> moveit{};
};

/// Warnings that depend on the robot's size, such as gaps in a cloud that it could pass through.
/// They do not include `file.warnings`.
std::vector<std::string> warnings_for_robot(const MapFile& file, double robot_radius);

std::vector<std::string> map_formats();
/// A one-line description of each of `map_formats()`, in the same order.
std::vector<std::string> map_format_summaries();

/// Throws InputError, naming the file and the place in it, unless it holds a usable map.
MapFile read_map(const std::filesystem::path& path, const ReadOptions& options = {});

/// The same for a caller that has read the file's `bytes` already.
MapFile parse_map(const std::filesystem::path& path, std::string bytes, const ReadOptions& options);

}  // namespace bubblecover
