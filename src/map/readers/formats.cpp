#include "bubblecover/map/readers/formats.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "bubblecover/io/detail/lines.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/moveit/scene.hpp"
#include "bubblecover/map/readers/image.hpp"
#include "bubblecover/map/readers/ply.hpp"
#include "bubblecover/map/readers/stl.hpp"
#include "bubblecover/map/readers/unsupported_formats.hpp"
#include "bubblecover/map/readers/xyz_layout.hpp"

namespace bubblecover::detail {
namespace {

using Names = std::initializer_list<std::string_view>;

// Long enough for the comments and parameters at the top of a laser log.
constexpr std::size_t head_size = 1U << 18U;

std::string head_of(const Source& source) { return lower_case(source.bytes.substr(0, head_size)); }

bool head_contains(const Source& source, std::string_view text) {
  return head_of(source).find(text) != std::string::npos;
}

bool is_among(std::string_view word, Names names) { return std::ranges::count(names, word) > 0; }

bool has_extension(const Source& source, Names extensions) {
  std::filesystem::path path = lower_case(source.path.filename().string());
  if (path.extension() == ".gz") path = path.stem();
  return is_among(path.extension().native(), extensions);
}

// Whether one of the first `count` lines that are not comments starts with such a word.
bool has_line(const Source& source, Names first_words, int count) {
  const std::string head = head_of(source);
  for (Lines lines(head, source.name); count > 0 && lines.next_uncommented(); --count) {
    if (is_among(lines.words()[0], first_words)) return true;
  }
  return false;
}

bool is_json_with(const Source& source, Names quoted_keys) {
  const std::string_view text = trim(source.bytes);
  if (!text.starts_with('{') && !text.starts_with('/')) return false;
  const std::string lower = lower_case(text);
  return std::ranges::any_of(
      quoted_keys, [&](std::string_view key) { return lower.find(key) != std::string::npos; });
}

bool is_mat(const Source& source) { return source.bytes.starts_with("MATLAB"); }
bool is_npy(const Source& source) { return source.bytes.starts_with("\x93NUMPY"); }
bool is_glb(const Source& source) { return source.bytes.starts_with("glTF"); }
bool is_octomap(const Source& source) { return source.bytes.starts_with("# Octomap OcTree"); }
bool is_ply(const Source& source) { return has_line(source, {"ply"}, 1); }
bool is_las(const Source& source) { return source.bytes.starts_with("LASF"); }
bool is_pcd(const Source& source) { return has_line(source, {"fields", "columns"}, 2); }

bool is_splats(const Source& source) {
  return is_ply(source) && has_splats(parse_ply_header(source.bytes, source.name));
}

bool is_sdf(const Source& source) {
  return trim(source.bytes).starts_with('<') && head_contains(source, "<sdf");
}

// The signature may follow a user block, at byte 512, 1024, 2048 and so on.
bool is_hdf5(const Source& source) {
  for (std::size_t at = 0; at < source.bytes.size(); at = std::max<std::size_t>(2 * at, 512)) {
    if (source.bytes.substr(at).starts_with("\x89HDF\r\n")) return true;
  }
  return false;
}

bool is_voxel_list(const Source& source) {
  Lines lines(source.bytes, source.name);
  return lines.next_uncommented() && lines.words().size() > 1 &&
         is_among(lower_case(lines.words()[0]), {"voxel", "rev_voxel"}) &&
         parse_number(lines.words()[1]);
}

bool is_stl(const Source& source) {
  return is_complete_binary_stl(source.bytes) ||
         (has_line(source, {"solid"}, 1) && has_line(source, {"facet", "endsolid"}, 2)) ||
         has_extension(source, {".stl"});
}

bool is_ros(const Source& source) {
  return has_line(source, {"image:", "resolution:", "occupied_thresh:", "free_thresh:"}, 20) ||
         has_extension(source, {".yaml", ".yml"});
}

bool is_carmen(const Source& source) {
  return has_line(source, {"flaser", "robotlaser1", "robotlaser2", "odom", "param"}, 1000);
}

bool is_obj(const Source& source) {
  return has_line(source, {"v"}, 100) || has_extension(source, {".obj"});
}

// XYZ has numbers or a header within its first few lines. A longer preamble suggests another
// format.
bool is_xyz(const Source& source) {
  if (has_line(source, {"off", "coff", "version"}, 1) || is_image(source.bytes)) return false;
  Lines lines(source.bytes.substr(0, head_size), source.name);
  for (int count = 0; count < 4 && lines.next_uncommented(); ++count) {
    if (lines.line().find_first_not_of("0123456789+-.,;|eE\" \t") == std::string::npos) return true;
    if (is_xyz_header(lines.line())) return true;
  }
  return has_extension(source, {".xyz", ".pts", ".csv", ".tsv"});
}

// Formats are tried in this order, so those with an unambiguous signature come first.
constexpr std::array all_formats{
    Format{"mat_scans", "Laser scans in a MATLAB file.", is_mat, read_mat_scans, Units::metres},
    Format{"npy", "A numpy array of occupancies, distances or points.", is_npy, read_npy,
           Units::metres},
    Format{"hdf5", "An HDF5 dataset of occupancies, distances or points.", is_hdf5, read_hdf5,
           Units::metres},
    Format{"octomap", "An OctoMap, .bt or .ot.", is_octomap, read_octomap, Units::metres},
    Format{"las", "A LAS cloud.", is_las, read_las, Units::surveyed},
    Format{"splat", "Gaussian splats in a PLY file, as solid ellipsoids.", is_splats, read_splats},
    Format{"ply", "A PLY cloud or mesh.", is_ply, read_ply},
    Format{"pcd", "A PCD cloud.", is_pcd, read_pcd},
    Format{"gltf", "A glTF mesh, .gltf or .glb.",
           [](const Source& s) { return is_glb(s) || is_json_with(s, {"\"asset\""}); }, read_gltf,
           Units::unstated, UpAxis::y},
    Format{"house_expo", "A HouseExpo floor plan.",
           [](const Source& s) { return is_json_with(s, {"\"verts\""}); }, read_house_expo,
           Units::metres},
    Format{"scene", "Boxes, spheres, cylinders and ellipsoids in JSON.",
           [](const Source& s) {
             return is_json_with(s, {"\"obstacles\"", "\"bounds\""});
           },
           read_scene, Units::metres},
    Format{"sdf", "A Gazebo world or model, with its includes and meshes.", is_sdf, read_sdf,
           Units::metres},
    Format{"dae", "A COLLADA mesh.", [](const Source& s) { return head_contains(s, "<collada"); },
           read_dae, Units::unstated, UpAxis::y},
    Format{"movingai", "A Moving AI grid, .map.",
           [](const Source& s) {
             return has_line(s, {"type"}, 1) && has_line(s, {"height", "width"}, 2);
           },
           read_movingai, Units::cells},
    Format{"movingai_3d", "Moving AI voxels, .3dmap.", is_voxel_list, read_movingai_3d,
           Units::cells},
    Format{"moveit", "A MoveIt planning scene in YAML.", is_moveit_scene, read_moveit_scene,
           Units::metres},
    Format{"stl", "An STL mesh.", is_stl, read_stl},
    Format{"ros", "The YAML file of a ROS map, with its image.", is_ros, read_ros, Units::metres},
    Format{"carmen", "Laser scans in a CARMEN log.", is_carmen, read_carmen, Units::metres},
    Format{"obj", "An OBJ mesh.", is_obj, read_obj},
    Format{"xyz", "Points as columns of text.", is_xyz, read_xyz},
};

// Quotes the first line for an error message, since an unexpected title can defeat the detection of
// a format. Empty if that line is not text.
std::string first_line_hint(std::string_view bytes) {
  bytes = trim(bytes).substr(0, 100);
  const std::string_view line = bytes.substr(0, bytes.find('\n'));
  const bool is_text = std::ranges::all_of(line, [](char c) { return c >= ' ' && c <= '~'; });
  return is_text ? fmt::format("; it starts with \"{}\"", excerpt(line)) : "";
}

[[noreturn]] void fail_unknown_format(const Source& source) {
  if (is_image(source.bytes)) {
    source.fail("an image has no scale; give the YAML file of the ROS map, which names it");
  }
  if (has_line(source, {"version"}, 1)) {
    source.fail("this is a Moving AI scenario; give it as queries.path, and its map here");
  }
  if (source.bytes.starts_with("PK\3\4")) source.fail("this is a zip archive; unpack it");
  // Broken JSON is better explained by the parser.
  if (trim(source.bytes).starts_with('{')) parse_json(source.bytes, source.name);
  source.fail(fmt::format("not a map in a known format ({}){}", fmt::join(map_formats(), ", "),
                          first_line_hint(source.bytes)));
}

// Whether the bytes must be left as they are, and not decoded as text.
bool is_binary(const Source& source) {
  if (is_mat(source) || is_npy(source) || is_hdf5(source) || is_glb(source) || is_octomap(source) ||
      is_las(source) || is_image(source.bytes) || is_complete_binary_stl(source.bytes)) {
    return true;
  }
  if (source.options.format == "stl" || has_extension(source, {".stl"}))
    return is_binary_stl(source.bytes);
  const std::string head = head_of(source);
  for (Lines lines(head, source.name); lines.next();) {
    const auto& words = lines.words();
    if (words.size() > 1 && is_among(words[0], {"format", "data"}))
      return words[1].starts_with("binary");
  }
  return false;
}

const Format& choose_format(const Source& source) {
  const std::string& wanted = source.options.format;
  for (const Format& format : all_formats) {
    if (wanted == "auto" ? format.recognizes(source) : wanted == format.name) return format;
  }
  if (wanted == "auto") fail_unknown_format(source);
  source.fail(fmt::format("there is no format \"{}\"; {}", excerpt(wanted),
                          suggest(wanted, map_formats())));
}

// Unzips and decodes `bytes` in place, and points `source.bytes` at them.
const Format& decode_and_choose_format(Source& source, std::string& bytes) {
  const bool is_auto = source.options.format == "auto";
  source.bytes = bytes = unzip(std::move(bytes), source.name, source.options.limits);
  if (is_auto) reject_unsupported_binary_format(source);
  if (!is_binary(source)) {
    source.bytes = bytes = decode_text(std::move(bytes), source.name);
    if (is_auto) reject_unsupported_text_format(source);
  }
  if (trim(bytes).empty()) source.fail("the file is empty");
  return choose_format(source);
}

}  // namespace

std::span<const Format> formats() { return all_formats; }

const Format& format_of(const MapFile& file) {
  return *std::ranges::find(all_formats, file.format, &Format::name);
}

ParsedMap read_bytes(const std::filesystem::path& path, std::string bytes,
                     const ReadOptions& options) {
  Source source{path, path.string(), {}, options};
  const Format& format = decode_and_choose_format(source, bytes);
  ParsedMap file = format.read(source);
  file.format = format.name;
  return file;
}

ParsedMap read_mesh(const std::filesystem::path& path, std::string bytes,
                    const ReadOptions& options, const std::string& submesh) {
  Source source{path, path.string(), {}, options, submesh};
  const Format& format = decode_and_choose_format(source, bytes);
  const bool has_parts = is_among(format.name, {"dae", "gltf", "obj"});
  if (!has_parts && !is_among(format.name, {"ply", "stl"}))
    source.fail("a mesh must be DAE, glTF, OBJ, PLY or STL");
  if (!has_parts && !submesh.empty())
    source.fail("only DAE, glTF and OBJ name the parts of a mesh");
  ParsedMap file = format.read(source);
  if (std::get<Map<3>>(file.map).facets.empty()) source.fail("the mesh has no faces");
  return file;
}

}  // namespace bubblecover::detail
