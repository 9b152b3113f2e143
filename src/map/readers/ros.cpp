#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bubblecover/io/file.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/readers/image.hpp"
#include "bubblecover/map/readers/make_map.hpp"
#include "bubblecover/map/readers/ros_yaml.hpp"

namespace bubblecover::detail {
namespace {

// From the least blocked to the most.
enum class Pixel : std::uint8_t { free, unknown, occupied };

// The grey with which map_saver marks unknown space.
constexpr unsigned saved_unknown = 205;

Pixel classify_shade(double shade, const RosYaml& yaml) {
  double occupancy = yaml.negate ? shade : 1 - shade;
  if (yaml.is_raw) occupancy = std::round(shade * 255) / 100;
  if (occupancy > 1) return Pixel::unknown;
  // 1 - 204 / 255 must count as exactly 0.2.
  if (occupancy >= yaml.occupied_thresh - 1e-12) return Pixel::occupied;
  return occupancy <= yaml.free_thresh + 1e-12 ? Pixel::free : Pixel::unknown;
}

// The grey of a colour by ITU-R BT.601, as nav2 takes it. ROS 1 takes the mean.
unsigned luma(const std::uint16_t* colour) {
  return (299U * colour[0] + 587U * colour[1] + 114U * colour[2] + 500) / 1000;
}

std::unique_ptr<Image> open_image(const Source& picture) {
  if (is_png(picture.bytes)) return open_png(picture);
  if (is_pnm(picture.bytes)) return open_pnm(picture);
  if (is_jpeg(picture.bytes)) return open_jpeg(picture);
  if (is_bmp(picture.bytes)) return open_bmp(picture);
  picture.fail("the image must be PNG, PGM, PBM, PPM, BMP or JPEG");
}

// Falls back to an image of the same name beside the YAML file. map_saver writes the path that the
// image had on the robot, which is wrong once the files are copied elsewhere.
std::filesystem::path find_image(const Source& source, const std::string& written,
                                 std::vector<std::string>& warnings) {
  const std::filesystem::path folder = source.path.parent_path();
  std::filesystem::path beside = folder / written.substr(written.find_last_of("/\\") + 1);
  std::error_code ignored;
  if (exists(folder / written, ignored) || !is_regular_file(beside, ignored))
    return folder / written;
  warnings.push_back(fmt::format("there is no {}, so the image is {}", written, beside.string()));
  return beside;
}

ParsedMap read_pixels(Image& image, const RosYaml& yaml, const Source& source) {
  Grid<2> grid =
      checked_grid<2>({1.0 * image.width, 1.0 * image.height}, source.options.limits, source.name);
  grid.cell_size = yaml.resolution;
  const bool has_alpha = image.channels % 2 == 0;
  const unsigned colours = image.channels < 3 ? 1 : 3;
  // A lookup table, indexed by the sum of a pixel's colour channels.
  std::vector<Pixel> meanings(colours * image.white + 1);
  for (std::size_t sum = 0; sum < meanings.size(); ++sum) {
    meanings[sum] = classify_shade(static_cast<double>(sum) / (colours * image.white), yaml);
  }
  const unsigned grey_sum = saved_unknown * colours * image.white / 255;

  CellRuns::Builder free(grid);
  std::size_t unknown = 0;
  std::size_t greys = 0;
  std::size_t transparent = 0;
  std::size_t conflicting = 0;
  std::vector<std::uint16_t> samples(static_cast<std::size_t>(image.width) * image.channels);
  std::vector<Pixel> pixels(image.width);
  const Pixel also_free = source.options.unknown == Unknown::free ? Pixel::unknown : Pixel::free;
  for (int row = image.height - 1; row >= 0; --row) {
    image.read_row(samples);
    for (std::size_t x = 0; x < pixels.size(); ++x) {
      const std::uint16_t* pixel = &samples[x * image.channels];
      const unsigned sum = colours == 1 ? pixel[0] : pixel[0] + pixel[1] + pixel[2];
      pixels[x] = meanings[sum];
      if (has_alpha && pixel[colours] < image.white) {
        pixels[x] = Pixel::unknown;
        ++transparent;
      } else if (colours == 3 && meanings[3 * luma(pixel)] != pixels[x]) {
        pixels[x] = std::max(pixels[x], meanings[3 * luma(pixel)]);
        ++conflicting;
      }
      unknown += pixels[x] == Pixel::unknown ? 1 : 0;
      greys += sum == grey_sum && pixels[x] == Pixel::free ? 1 : 0;
    }
    free.add_where(row, [&](int x) { return pixels[x] == Pixel::free || pixels[x] == also_free; });
  }

  CellMask<2> mask{grid, std::move(free).build()};
  if (yaml.yaw == 0) {
    mask.grid.origin = yaml.origin;
  } else {
    mask.placement = {Placement<2>::turning(yaml.yaw).axes, yaml.origin};
  }
  ParsedMap file = make_grid_map_with_unknown(std::move(mask), unknown, source);
  if (greys > 0) {
    file.warnings.push_back(fmt::format(
        "free_thresh {} frees {} pixels of grey {}, which map_saver writes for unknown space; "
        "0.196 keeps them unknown",
        yaml.free_thresh, greys, saved_unknown));
  }
  if (transparent > 0 && source.options.unknown == Unknown::blocked) {
    file.warnings.push_back(fmt::format(
        "{} pixels are transparent, which ROS reads as unknown, so they are blocked; set "
        "ingest.unknown to \"free\", or save the image without transparency",
        transparent));
  }
  if (conflicting > 0) {
    file.warnings.push_back(
        fmt::format("ROS 1 and nav2 disagree on {} coloured pixels, and the more blocked reading "
                    "is taken; save "
                    "the image in grey to settle it",
                    conflicting));
  }
  return file;
}

}  // namespace

ParsedMap read_ros(const Source& source) {
  std::vector<std::string> warnings;
  const RosYaml yaml = parse_ros_yaml(source, warnings);
  const std::filesystem::path path = find_image(source, yaml.image, warnings);
  const InputLimits& limits = source.options.limits;
  ParsedMap file = source.with_file_name_in_errors([&] {
    std::error_code ignored;
    if (is_other(path, ignored))
      throw InputError(path.string() + ": the image is not a regular file");
    std::string bytes = unzip(read_file(path, limits), path.native(), limits);
    if (!is_image(bytes)) bytes = decode_text(std::move(bytes), path.native());
    const Source picture{path, path.string(), bytes, source.options};
    return read_pixels(*open_image(picture), yaml, picture);
  });
  file.companions.push_back(path);
  file.warnings.insert(file.warnings.begin(), warnings.begin(), warnings.end());
  return file;
}

}  // namespace bubblecover::detail
