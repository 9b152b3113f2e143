#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "bubblecover/io/error.hpp"
#include "bubblecover/map/free_space/free_side.hpp"
#include "bubblecover/map/read_map.hpp"

// Readers give the map in the file's own coordinates. One that finds only surfaces leaves
// `free_space` empty, and what is free is decided later.
namespace bubblecover::detail {

/// A reader's output: the map, plus what preprocessing needs to know about the file.
struct ParsedMap : MapFile {
  Surfaces surfaces = Surfaces::sampled;
  /// They become boxes once the bounds are known.
  std::vector<HalfSpace> half_spaces;
  /// Whether the file stores its coordinates in single precision.
  bool is_single_precision = false;
  /// The up axis that the file declares, if any.
  UpAxis stated_up_axis = UpAxis::automatic;
};

inline constexpr const char* animations_warning = "animations are skipped, so all stands still";

/// A reader's input, with helpers that throw an InputError naming the file.
struct Source {
  const std::filesystem::path& path;
  std::string name;
  /// Unzipped, and decoded if the file is text.
  std::string_view bytes;
  const ReadOptions& options;
  /// If it is set, only the part of a mesh that has this name is read.
  std::string submesh{};

  [[noreturn]] void fail(const std::string& message) const {
    throw InputError(name + ": " + message);
  }

  [[noreturn]] void fail_at(std::size_t byte, const std::string& message) const {
    fail("byte " + std::to_string(byte) + ": " + message);
  }

  /// Throws if anything but padding follows `byte`, since the header is then wrong about the data's
  /// size or layout.
  void check_ends_at(std::size_t byte) const {
    if (bytes.find_first_not_of(std::string_view(" \t\r\n\0", 5), byte) == std::string_view::npos)
      return;
    fail_at(byte, "the file holds more data than its header says");
  }

  [[noreturn]] void fail_missing_library(const std::string& package,
                                         const std::string& option) const {
    fail("this build cannot read the format; install " + package +
         " and configure with -DBUBBLECOVER_WITH_" + option + "=ON");
  }

  [[noreturn]] void fail_missing_callback(const std::string& format) const {
    fail("to read " + format + " files, link bubblecover::pipeline and pass with_all_readers()");
  }

  /// Runs `work`, and prefixes the file's name to any InputError that it throws.
  template <class Work>
  auto with_file_name_in_errors(Work work) const {
    try {
      return work();
    } catch (const InputError& error) {
      fail(error.what());
    }
  }
};

ParsedMap read_house_expo(const Source& source);
ParsedMap read_scene(const Source& source);
ParsedMap read_ros(const Source& source);
ParsedMap read_movingai(const Source& source);
ParsedMap read_movingai_3d(const Source& source);
ParsedMap read_octomap(const Source& source);
ParsedMap read_npy(const Source& source);
ParsedMap read_hdf5(const Source& source);
ParsedMap read_mat_scans(const Source& source);
ParsedMap read_carmen(const Source& source);
ParsedMap read_ply(const Source& source);
ParsedMap read_splats(const Source& source);
ParsedMap read_las(const Source& source);
ParsedMap read_pcd(const Source& source);
ParsedMap read_xyz(const Source& source);
ParsedMap read_obj(const Source& source);
ParsedMap read_stl(const Source& source);
ParsedMap read_dae(const Source& source);
ParsedMap read_gltf(const Source& source);
ParsedMap read_sdf(const Source& source);

}  // namespace bubblecover::detail
