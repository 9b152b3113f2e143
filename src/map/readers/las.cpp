#include <fmt/format.h>

#include "bubblecover/io/detail/scalar.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/readers/make_map.hpp"

// ASPRS LAS 1.0 to 1.4, with point formats 0 to 10. The numbers are offsets into its header.
namespace bubblecover::detail {
namespace {

class LasBytes {
 public:
  explicit LasBytes(const Source& source) : source_(source) {}

  std::string_view at(std::size_t offset, std::size_t size) const {
    if (offset > source_.bytes.size() || size > source_.bytes.size() - offset)
      source_.fail_at(source_.bytes.size(), "the file ends before all that its header lists");
    return source_.bytes.substr(offset, size);
  }

  std::size_t count(std::size_t offset, std::size_t size) const {
    // Counts are clamped to this, which exceeds any file's size but cannot overflow in sums.
    constexpr double max_count = 1e15;
    const ScalarType type{ScalarType::Kind::unsigned_integer, size};
    return static_cast<std::size_t>(
        std::min(load_scalar(at(offset, size).data(), type), max_count));
  }

  Point<3> triple(std::size_t offset, ScalarType type) const {
    const char* data = at(offset, 3 * type.bytes).data();
    return {load_scalar(data, type), load_scalar(data + type.bytes, type),
            load_scalar(data + 2 * type.bytes, type)};
  }

 private:
  const Source& source_;
};

struct LasUnits {
  bool in_degrees = false;
  bool is_geocentric = false;
  bool in_feet = false;
  bool heights_in_feet = false;

  // GeoTIFF keys are four shorts each: the key, where its value is, a count and the value.
  void read_geo_keys(std::string_view keys) {
    for (; keys.size() >= 8; keys.remove_prefix(8)) {
      const std::size_t key = load_count(keys.data(), 2);
      const std::size_t value = load_count(&keys[6], 2);
      if (key == 1024) in_degrees = value == 2;
      if (key == 1024) is_geocentric = value == 3;
      if (key == 3076 || key == 4099)
        (key == 3076 ? in_feet : heights_in_feet) = value == 9002 || value == 9003;
    }
  }

  void read_well_known_text(std::string_view bytes) {
    const std::string text = lower_case(bytes);
    const auto has = [&](std::string_view word) { return text.find(word) != std::string::npos; };
    in_degrees = (has("geogcs[") || has("geogcrs[")) && !has("projcs[") && !has("projcrs[");
    is_geocentric = has("geoccs[");
    const std::size_t vertical = std::min(text.find("vert_cs["), text.find("vertcrs["));
    const auto foot_from = [&](std::size_t start) {
      return std::min(text.find("foot", start), text.find("feet", start));
    };
    in_feet = in_feet || foot_from(0) < vertical;
    heights_in_feet = heights_in_feet || foot_from(vertical) != std::string::npos;
  }
};

// Reads the units from the variable-length records (VLRs) after the header, or from LAS 1.4's
// extended ones after the points. The two differ only in the size of their length field.
void read_las_records(const LasBytes& bytes, std::size_t offset, std::size_t count,
                      std::size_t length_size, LasUnits& units) {
  for (; count > 0; --count) {
    const std::size_t body = offset + 52 + length_size;
    const std::string_view data = bytes.at(body, bytes.count(offset + 20, length_size));
    if (bytes.at(offset + 2, 16).starts_with("LASF_Projection")) {
      if (bytes.count(offset + 18, 2) == 34735) units.read_geo_keys(data);
      if (bytes.count(offset + 18, 2) == 2112) units.read_well_known_text(data);
    }
    offset = body + data.size();
  }
}

struct LasHeader {
  std::size_t point_format;
  std::size_t first_point;
  std::size_t record_size;
  std::size_t points;
  /// Whether waveforms or further records follow the points.
  bool has_trailing_data;
  LasUnits units{};
};

LasHeader read_las_header(const LasBytes& bytes, const Source& source) {
  constexpr std::array<std::size_t, 11> min_record_sizes{20, 28, 26, 34, 57, 63,
                                                         30, 36, 38, 59, 67};
  if (bytes.at(0, 4) != "LASF") source.fail("a LAS file starts with LASF");
  LasHeader header{bytes.count(104, 1), bytes.count(96, 4), bytes.count(105, 2),
                   bytes.count(107, 4), false};
  if (header.point_format >= 64) {
    source.fail(
        "this is LAZ, which is compressed LAS and is not read; unpack it with "
        "`laszip -i in.laz -o out.las` or `pdal translate in.laz out.las`");
  }
  const std::size_t minor = bytes.count(25, 1);
  if (bytes.count(24, 1) != 1 || minor > 4)
    source.fail(
        fmt::format("this is LAS {}.{}, and only 1.0 to 1.4 are read", bytes.count(24, 1), minor));
  if (header.point_format >= min_record_sizes.size() ||
      header.record_size < min_record_sizes[header.point_format]) {
    source.fail_at(104, fmt::format("LAS has no point format {} of {} bytes", header.point_format,
                                    header.record_size));
  }
  const std::size_t header_size = bytes.count(94, 2);
  if (header_size < (minor == 4 ? 375U : 227U) || header.first_point < header_size)
    source.fail_at(94, "the header is too short, or the points start within it");
  read_las_records(bytes, header_size, bytes.count(100, 4), 2, header.units);
  header.has_trailing_data = minor >= 3 && header_size >= 235 && bytes.count(227, 8) > 0;
  if (minor == 4) {
    if (bytes.count(247, 8) > 0) header.points = bytes.count(247, 8);
    read_las_records(bytes, bytes.count(235, 8), bytes.count(243, 4), 8, header.units);
    header.has_trailing_data = header.has_trailing_data || bytes.count(243, 4) > 0;
  }
  return header;
}

}  // namespace

ParsedMap read_las(const Source& source) {
  const LasBytes bytes(source);
  const LasHeader header = read_las_header(bytes, source);
  if (header.units.in_degrees) {
    source.fail(
        "the points are in degrees of longitude and latitude; reproject them to metres, "
        "as `pdal translate` does with filters.reprojection");
  }
  const std::size_t available =
      (source.bytes.size() - std::min(header.first_point, source.bytes.size())) /
      header.record_size;
  if (available < header.points) {
    source.fail_at(source.bytes.size(),
                   fmt::format("the file ends after {} of {} points", available, header.points));
  }
  if (!header.has_trailing_data && available > header.points)
    source.check_ends_at(header.first_point + header.points * header.record_size);
  source.options.limits.check_points(static_cast<double>(header.points), source.name);
  const Point<3> scale = bytes.triple(131, {ScalarType::Kind::real, 8});
  const Point<3> offset = bytes.triple(155, {ScalarType::Kind::real, 8});
  if (!std::isnormal(scale[0] * scale[1] * scale[2]) || !is_finite(offset))
    source.fail_at(131, "the scale and the offset must be finite, and the scale not 0");

  // The specification counts a withheld point as deleted.
  const std::size_t withheld_flag = header.point_format < 6 ? 0x80 : 0x04;
  std::vector<Point<3>> points;
  points.reserve(header.points);
  for (std::size_t i = 0; i < header.points; ++i) {
    const std::size_t record = header.first_point + i * header.record_size;
    if ((bytes.count(record + 15, 1) & withheld_flag) != 0) continue;
    Point<3>& point =
        points.emplace_back(bytes.triple(record, {ScalarType::Kind::signed_integer, 4}));
    for (int axis = 0; axis < 3; ++axis) point[axis] = point[axis] * scale[axis] + offset[axis];
  }
  const std::size_t withheld = header.points - points.size();
  if (withheld > 0 && points.empty()) source.fail("every point is marked as withheld");
  ParsedMap file = make_cloud_map(std::move(points), source);
  if (withheld > 0)
    file.warnings.push_back(fmt::format("dropped {} points that are marked as withheld", withheld));
  if (header.units.in_feet && source.options.scale == 1)
    file.warnings.emplace_back(
        "the file's unit is the foot; set ingest.scale to 0.3048 for metres");
  if (header.units.heights_in_feet && !header.units.in_feet)
    file.warnings.emplace_back(
        "the heights are in feet, but x and y are not; reproject the file, as `pdal translate` "
        "does");
  if (header.units.is_geocentric)
    file.warnings.emplace_back(
        "the coordinates are geocentric, so z is not up; reproject the file, as `pdal translate` "
        "does");
  return file;
}

}  // namespace bubblecover::detail
