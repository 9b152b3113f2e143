#include "fuzz/targets.hpp"

#include <unistd.h>

#include <array>
#include <fstream>
#include <stdexcept>

#include "bubblecover/field/exact_field.hpp"
#include "bubblecover/geometry/random.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/lidar/pose_table.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/map/read_queries.hpp"
#include "bubblecover/pipeline/config/config.hpp"
#include "fuzz/robot_targets.hpp"

namespace bubblecover::test {
namespace {

namespace fs = std::filesystem;

// Small, so that each run is quick.
constexpr InputLimits limits{.cells = 20'000, .points = 2'000, .bytes = 200'000, .parts = 500};

void require(bool holds, const char* property) {
  if (!holds) throw std::logic_error(property);
}

template <class Work>
bool accepts(Work work) {
  try {
    work();
    return true;
  } catch (const InputError& error) {
    require(std::string_view(error.what()).find("input") != std::string::npos,
            "an error names the file");
    return false;
  }
}

struct ScratchFolder {
  fs::path folder = fs::temp_directory_path() / ("bubblecover_fuzz_" + std::to_string(getpid()));

  ScratchFolder() { create_directories(folder); }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    remove_all(folder, ignored);
  }
};

fs::path write_input(const char* name, std::string_view bytes) {
  static const ScratchFolder scratch;
  remove(scratch.folder / name);
  std::ofstream(scratch.folder / name, std::ios::binary) << bytes;
  return scratch.folder / name;
}

template <int Dim>
void check_field(const Map<Dim>& map) {
  require(std::isfinite(map.bounds.volume()) && map.bounds.volume() > 0, "the bounds hold space");
  const auto field = make_exact_field(map);
  const double rounding = 1e-6 * (norm(map.bounds.min) + norm(map.bounds.max));
  Random random(0);
  for (int i = 0; i < 4; ++i) {
    const Point<Dim> point = random.point_in(map.bounds);
    const double clearance = field->distance(point);
    require(clearance >= 0 && clearance <= map.bounds.depth(point),
            "a distance lies within the bounds");
    for (const Point<Dim>& obstacle : map.points) {
      require(clearance <= distance(point, obstacle) + rounding,
              "no point is nearer than the field says");
    }
  }
}

// The input's length selects the options, so that mutations exercise those too.
ReadOptions options_for(std::string_view bytes, const char* format) {
  ReadOptions options;
  options.format = format;
  options.limits = limits;
  options.cell_size = bytes.size() % 2 == 0 ? std::optional(0.5) : std::nullopt;
  const std::size_t choice = bytes.size() % 15;
  if (choice == 1) options.unknown = Unknown::free;
  if (choice == 2) options.voxel_size = 0.7;
  if (choice == 3) options.slice = {0.2, 1.5};
  if (choice == 4) options.transform = Placement<3>::turning(0.3);
  if (choice == 5) options.up_axis = UpAxis::y;
  if (choice == 6) options.crop = {{-1, -1, -1}, {3, 3, 3}};
  if (choice == 7) options.free_point = {0.5, 0.5, 0.5};
  if (choice == 8) options.min_range = 0.5;
  if (choice == 9) options.apply_viewpoint = true;
  return options;
}

bool fuzz_map(std::string_view bytes, const char* format, const fs::path& path = "input") {
  return accepts([&] {
    const MapFile file = parse_map(path, std::string(bytes), options_for(bytes, format));
    std::visit([](const auto& map) { check_field(map); }, file.map);
  });
}

// The input is the YAML, a zero byte and the image. The YAML must call that file "image".
bool fuzz_ros(std::string_view bytes) {
  const std::string_view yaml = bytes.substr(0, bytes.find('\0'));
  // A slash or an escape could name a file that is not this test's.
  if (yaml.find_first_of("/\\") != std::string::npos || !yaml.starts_with("image")) return false;
  const fs::path image =
      write_input("image", bytes.substr(std::min(yaml.size() + 1, bytes.size())));
  return fuzz_map(yaml, "ros", image.parent_path() / "input");
}

// The input is the main file, a zero byte and a companion file, which the main file may refer to as
// "input.part".
bool fuzz_with_companion(std::string_view bytes, const char* format) {
  const std::size_t end =
      bytes.starts_with("glTF") ? bytes.size() : std::min(bytes.find('\0'), bytes.size());
  const fs::path companion =
      write_input("input.part", bytes.substr(std::min(end + 1, bytes.size())));
  return fuzz_map(bytes.substr(0, end), format, companion.parent_path() / "input");
}

// URIs are searched for in many folders, so inputs with any URI but the companion's are skipped.
bool fuzz_sdf(std::string_view bytes) {
  for (auto at = bytes.find("<uri"); at != std::string_view::npos;
       at = bytes.find("<uri", at + 1)) {
    if (!bytes.substr(at).starts_with("<uri>input.part</uri>")) return false;
  }
  return fuzz_with_companion(bytes, "sdf");
}

template <int Dim>
bool fuzz_tables_in(const fs::path& path) {
  static const auto map = std::get<Map<Dim>>(
      parse_map("map",
                Dim == 2 ? "type octile\nheight 2\nwidth 3\nmap\n...\n.@." : "voxel 3 2 2\n1 1 1",
                {})
          .map);
  const auto is_finite = [](const auto& point) {
    return std::ranges::all_of(point, [](double x) { return std::isfinite(x); });
  };
  const bool has_queries = accepts([&] {
    for (const auto& [query, length] : read_queries(path, map, limits)) {
      require(query.start.size() == Dim && is_finite(query.start) && is_finite(query.goal) &&
                  length.value_or(0) >= 0,
              "a query is finite");
    }
  });
  return accepts([&] {
           for (const auto& pose : read_pose_table<Dim>(path))
             require(is_finite(pose.position), "a pose is finite");
         }) ||
         has_queries;
}

bool fuzz_tables(std::string_view bytes) {
  const fs::path path = write_input("input", bytes);
  const bool in_2d = fuzz_tables_in<2>(path);
  return fuzz_tables_in<3>(path) || in_2d;
}

bool fuzz_config(std::string_view bytes) {
  return accepts([&] {
    Json document =
        with_plain_keys(parse_json(decode_text(std::string(bytes), "input"), "input"), "input");
    // Skips configs that name a lidar's poses, the only file that reading a config opens.
    if (compact(document).find("poses") != std::string::npos) throw InputError("input");
    if (document.is_object()) document["limits"] = {{"variants", 50}};
    const Config config = read_config(std::move(document), "input", "");
    require(!config.environments.empty() && !config.planners.empty(), "a config has trials");
  });
}

// Meshes are searched for in many folders, so inputs that may name one are skipped.
template <void (*Read)(const fs::path&)>
bool fuzz_robot_file(std::string_view bytes) {
  for (const char* word : {"filename", "resource", "\x1f\x8b"}) {
    if (bytes.find(word) != std::string_view::npos) return false;
  }
  return accepts([&] { Read(write_input("input", bytes)); });
}

constexpr std::array targets{
#ifdef BUBBLECOVER_WITH_URDFDOM
    FuzzTarget{"joint_limits", fuzz_robot_file<fuzz_joint_limits>},
    FuzzTarget{"moveit_request", fuzz_robot_file<fuzz_moveit_request>},
    FuzzTarget{"moveit_scene", fuzz_robot_file<fuzz_moveit_scene>},
    FuzzTarget{"srdf", fuzz_robot_file<fuzz_srdf>},
    FuzzTarget{"urdf", fuzz_robot_file<fuzz_urdf>},
#endif
    FuzzTarget{"carmen", [](std::string_view bytes) { return fuzz_map(bytes, "carmen"); }},
    FuzzTarget{"config", fuzz_config},
    FuzzTarget{"gltf", [](std::string_view bytes) { return fuzz_with_companion(bytes, "gltf"); }},
    FuzzTarget{"json_maps",
               [](std::string_view bytes) {
                 return fuzz_map(bytes,
                                 bytes.find("verts") == std::string::npos ? "scene" : "house_expo");
               }},
    FuzzTarget{"las", [](std::string_view bytes) { return fuzz_map(bytes, "las"); }},
    FuzzTarget{"movingai",
               [](std::string_view bytes) {
                 return fuzz_map(bytes, bytes.find("voxel") < 5 ? "movingai_3d" : "movingai");
               }},
    FuzzTarget{"npy", [](std::string_view bytes) { return fuzz_map(bytes, "npy"); }},
    FuzzTarget{"obj_stl",
               [](std::string_view bytes) {
                 return fuzz_map(bytes, bytes.starts_with("solid") ? "stl" : "obj");
               }},
    FuzzTarget{"pcd", [](std::string_view bytes) { return fuzz_map(bytes, "pcd"); }},
    FuzzTarget{"ply", [](std::string_view bytes) { return fuzz_map(bytes, "ply"); }},
    FuzzTarget{"ros", fuzz_ros},
    FuzzTarget{"sdf", fuzz_sdf},
    FuzzTarget{"splat", [](std::string_view bytes) { return fuzz_map(bytes, "splat"); }},
    FuzzTarget{"tables", fuzz_tables},
    // XYZ is the last to be recognised, so this runs the detection of every format too.
    FuzzTarget{"xyz",
               [](std::string_view bytes) {
                 const bool may_name_files = lower_case(bytes).find("image") != std::string::npos ||
                                             bytes.find("uri") != std::string::npos ||
                                             bytes.find("resource") != std::string::npos;
                 return fuzz_map(bytes, may_name_files || bytes.size() % 4 != 0 ? "xyz" : "auto");
               }},
};

}  // namespace

std::span<const FuzzTarget> fuzz_targets() { return targets; }

}  // namespace bubblecover::test
