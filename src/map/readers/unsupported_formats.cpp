#include "bubblecover/map/readers/unsupported_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "bubblecover/io/detail/lines.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {
namespace {

struct UnsupportedFormat {
  std::string_view signature;
  std::string_view name;
  std::string_view advice;
};

constexpr std::string_view scanner_advice = "open it in CloudCompare and save it as PLY or LAS";
constexpr std::string_view vtk_advice = "open it in ParaView and save it as PLY";
constexpr std::string_view modeller_advice = "export it as glTF or OBJ, as Blender can";
constexpr std::string_view bag_advice =
    "play it, and save its map with map_saver, or its clouds with pcl_ros's pointcloud_to_pcd";

// Recognised by the first bytes of the file.
constexpr std::array binary_formats{
    UnsupportedFormat{"ASTM-E57", "E57", scanner_advice},
    UnsupportedFormat{"# vtk DataFile", "VTK", vtk_advice},
    UnsupportedFormat{"#ROSBAG V", "a ROS bag", bag_advice},
    UnsupportedFormat{"\x89MCAP", "MCAP, as in a ROS 2 bag", bag_advice},
    UnsupportedFormat{"SQLite format 3", "an SQLite database, as in a ROS 2 bag", bag_advice},
    UnsupportedFormat{"Kaydara FBX", "FBX", modeller_advice},
    UnsupportedFormat{"PXR-USDC", "USD", modeller_advice},
    UnsupportedFormat{"NGSP", "SPZ", "convert the splats to a plain PLY"}};

// Recognised by the start of one of the first few lines.
constexpr std::array text_formats{
    UnsupportedFormat{"# vtk DataFile", "VTK", vtk_advice},
    UnsupportedFormat{"<VTKFile", "VTK", vtk_advice},
    UnsupportedFormat{"rosbag2_bagfile_information", "the index of a ROS 2 bag", bag_advice},
    UnsupportedFormat{"#usda ", "USD", modeller_advice},
    UnsupportedFormat{"ISO-10303-21;", "STEP", "export it as STL, as FreeCAD can"},
    UnsupportedFormat{
        "<robot ", "URDF",
        "give it as robot.urdf, or for a map convert it with `gz sdf -p robot.urdf > model.sdf`"}};

[[noreturn]] void reject(const UnsupportedFormat& format, const Source& source) {
  source.fail(fmt::format("this is {}, which is not read; {}", format.name, format.advice));
}

// A PTX header has the numbers of columns and rows, the scanner's position and axes, and then a 4 x
// 4 matrix.
bool is_ptx(const Source& source) {
  Lines lines(source.bytes.substr(0, 4096), source.name);
  return std::ranges::all_of(std::array{1, 1, 3, 3, 3, 3, 4, 4, 4, 4}, [&](int count) {
    return lines.next_uncommented() && std::ssize(lines.words()) == count &&
           parse_number(lines.words()[0]);
  });
}

}  // namespace

void reject_unsupported_binary_format(const Source& source) {
  for (const UnsupportedFormat& format : binary_formats) {
    if (source.bytes.starts_with(format.signature)) reject(format, source);
  }
}

void reject_unsupported_text_format(const Source& source) {
  if (is_ptx(source)) reject({"", "PTX", scanner_advice}, source);
  Lines lines(source.bytes.substr(0, 4096), source.name);
  for (int count = 0; count < 5 && lines.next(); ++count) {
    std::string_view line = lines.line();
    if (line.starts_with("<?xml")) line = trim(line.substr(line.find('>') + 1));
    for (const UnsupportedFormat& format : text_formats) {
      if (line.starts_with(format.signature)) reject(format, source);
    }
    // Stop here, since an SDF file may contain elements such as <robot>.
    if (line.starts_with("<sdf")) return;
  }
}

}  // namespace bubblecover::detail
