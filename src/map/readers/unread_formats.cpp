#include "bubblecover/map/readers/unread_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "bubblecover/io/detail/lines.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {
namespace {

struct UnreadFormat {
  std::string_view mark;
  std::string_view name;
  std::string_view advice;
};

constexpr std::string_view from_scanner = "open it in CloudCompare and save it as PLY or LAS";
constexpr std::string_view from_vtk = "open it in ParaView and save it as PLY";
constexpr std::string_view from_modeller = "export it as glTF or OBJ, as Blender can";
constexpr std::string_view from_bag =
    "play it, and save its map with map_saver, or its clouds with pcl_ros's pointcloud_to_pcd";

// By the bytes that they start with.
constexpr std::array binary_formats{
    UnreadFormat{"ASTM-E57", "E57", from_scanner},
    UnreadFormat{"# vtk DataFile", "VTK", from_vtk},
    UnreadFormat{"#ROSBAG V", "a ROS bag", from_bag},
    UnreadFormat{"\x89MCAP", "MCAP, as in a ROS 2 bag", from_bag},
    UnreadFormat{"SQLite format 3", "an SQLite database, as in a ROS 2 bag", from_bag},
    UnreadFormat{"Kaydara FBX", "FBX", from_modeller},
    UnreadFormat{"PXR-USDC", "USD", from_modeller},
    UnreadFormat{"NGSP", "SPZ", "convert the splats to a plain PLY"}};

// By a word near their top.
constexpr std::array text_formats{
    UnreadFormat{"# vtk DataFile", "VTK", from_vtk},
    UnreadFormat{"<VTKFile", "VTK", from_vtk},
    UnreadFormat{"rosbag2_bagfile_information", "the index of a ROS 2 bag", from_bag},
    UnreadFormat{"#usda ", "USD", from_modeller},
    UnreadFormat{"ISO-10303-21;", "STEP", "export it as STL, as FreeCAD can"},
    UnreadFormat{"<robot ", "URDF", "convert it with `gz sdf -p robot.urdf > model.sdf`"}};

[[noreturn]] void refuse(const UnreadFormat& format, const Source& source) {
  source.fail(fmt::format("this is {}, which is not read; {}", format.name, format.advice));
}

// Columns, rows, the scanner's position and axes, and then a 4 x 4 matrix.
bool is_ptx(const Source& source) {
  Lines lines(source.bytes.substr(0, 4096), source.name);
  return std::ranges::all_of(std::array{1, 1, 3, 3, 3, 3, 4, 4, 4, 4}, [&](int count) {
    return lines.next_uncommented() && std::ssize(lines.words()) == count &&
           parse_number(lines.words()[0]);
  });
}

}  // namespace

void refuse_unread_binary_format(const Source& source) {
  for (const UnreadFormat& format : binary_formats) {
    if (source.bytes.starts_with(format.mark)) refuse(format, source);
  }
}

void refuse_unread_text_format(const Source& source) {
  if (is_ptx(source)) refuse({"", "PTX", from_scanner}, source);
  Lines lines(source.bytes.substr(0, 4096), source.name);
  for (int count = 0; count < 5 && lines.next(); ++count) {
    std::string_view line = lines.line();
    if (line.starts_with("<?xml")) line = trim(line.substr(line.find('>') + 1));
    for (const UnreadFormat& format : text_formats) {
      if (line.starts_with(format.mark)) refuse(format, source);
    }
    // SDF has elements of such names further in.
    if (line.starts_with("<sdf")) return;
  }
}

}  // namespace bubblecover::detail
