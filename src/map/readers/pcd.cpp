#include <fmt/format.h>
#include <lzf.h>

#include <algorithm>
#include <map>

#include "bubblecover/io/detail/lines.hpp"
#include "bubblecover/io/detail/scalar.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/detail/transform.hpp"
#include "bubblecover/map/readers/make_map.hpp"

namespace bubblecover::detail {
namespace {

struct PcdField {
  std::string name;
  ScalarType type{ScalarType::Kind::real, 4};
  std::size_t count = 1;

  std::size_t size() const { return type.bytes * count; }
  /// 0 to 2, or -1 for any other field.
  int axis() const { return name == "x" || name == "y" || name == "z" ? name[0] - 'x' : -1; }
};

struct PcdHeader {
  std::vector<PcdField> fields;
  std::size_t points = 0;
  std::string encoding;
  /// The sensor's pose.
  Placement<3> viewpoint;

  std::size_t point_size() const {
    std::size_t size = 0;
    for (const PcdField& field : fields) size += field.size();
    return size;
  }
};

void read_field_property(Lines& lines, const std::string& key, std::vector<PcdField>& fields) {
  const auto values = std::span(lines.words()).subspan(1);
  if (values.size() != fields.size()) {
    lines.fail(
        fmt::format("the line has {} values, but FIELDS names {}", values.size(), fields.size()));
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (key == "size") fields[i].type.bytes = lines.whole_number(values[i], "a size", 1, 8);
    if (key == "count") fields[i].count = lines.whole_number(values[i], "a count", 0, 1'000'000);
    if (key != "type") continue;
    const std::size_t kind = std::string_view("iuf").find(lower_case(values[i]));
    if (kind > 2 || values[i].size() > 1)
      lines.fail(fmt::format("a type is \"{}\"; it must be I, U or F", excerpt(values[i])));
    fields[i].type.kind = static_cast<ScalarType::Kind>(kind);
  }
}

void check_fields(const std::vector<PcdField>& fields, const Lines& lines) {
  for (int axis = 0; axis < 3; ++axis) {
    const auto count = std::ranges::count(fields, axis, &PcdField::axis);
    if (count > 1 || (count == 0 && axis < 2))
      lines.fail("the header needs the fields x, y and z, once each");
  }
  for (const PcdField& field : fields) {
    if (field.axis() < 0 || (field.type.is_valid() && field.count == 1)) continue;
    lines.fail(
        fmt::format("the field {} must be one number of a size that its type has", field.name));
  }
}

Placement<3> read_viewpoint(Lines& lines) {
  const auto& words = lines.words();
  if (words.size() != 8) lines.fail("VIEWPOINT needs 7 numbers: x y z, and a quaternion w x y z");
  const auto number = [&](int word) {
    return lines.finite_number(words[word], "a number of VIEWPOINT");
  };
  // Some writers leave the quaternion at zero.
  const auto rotation = quaternion_rotation(number(4), {number(5), number(6), number(7)});
  return {rotation.value_or(Placement<3>()).axes, {number(1), number(2), number(3)}};
}

PcdHeader read_pcd_header(Lines& lines) {
  PcdHeader header;
  std::map<std::string, std::int64_t> sizes;
  while (header.encoding.empty()) {
    if (!lines.next_uncommented()) lines.fail("the file ends before the line DATA");
    const std::vector<std::string_view> words = lines.words();
    const std::string key = lower_case(words[0]);
    if (key == "fields" || key == "columns") {
      for (const std::string_view name : std::span(words).subspan(1))
        header.fields.push_back({lower_case(name)});
    } else if (key == "size" || key == "type" || key == "count") {
      read_field_property(lines, key, header.fields);
    } else if (words.size() == 2 && (key == "width" || key == "height" || key == "points")) {
      sizes[key] =
          lines.whole_number(words[1], words[0], 0, std::numeric_limits<std::int32_t>::max());
    } else if (words.size() == 2 && key == "data") {
      header.encoding = lower_case(words[1]);
    } else if (key == "viewpoint") {
      header.viewpoint = read_viewpoint(lines);
    } else if (key != "version") {
      lines.fail(fmt::format("\"{}\" is not a line of a PCD header", excerpt(lines.line())));
    }
  }
  check_fields(header.fields, lines);
  sizes.try_emplace("height", 1);
  if (sizes.contains("width")) {
    const std::int64_t product = sizes["width"] * sizes["height"];
    if (sizes.try_emplace("points", product).first->second != product) {
      lines.fail(
          fmt::format("POINTS is {}, but WIDTH times HEIGHT is {}", sizes["points"], product));
    }
  }
  header.points = sizes["points"];
  return header;
}

std::vector<Point<3>> read_text_points(const PcdHeader& header, Lines& lines) {
  // PCL leaves padding out of text, but other writers do not.
  std::size_t padded = 0;
  std::size_t plain = 0;
  for (const PcdField& field : header.fields) {
    padded += field.count;
    plain += field.name == "_" ? 0 : field.count;
  }
  std::vector<Point<3>> points;
  while (lines.next_uncommented()) {
    if (points.size() == header.points)
      lines.fail("the file holds more points than its header says");
    const auto& words = lines.words();
    if (words.size() != padded && words.size() != plain) {
      lines.fail(
          fmt::format("the row has {} numbers, but the header says {}", words.size(), padded));
    }
    Point<3>& point = points.emplace_back();
    std::size_t column = 0;
    for (const PcdField& field : header.fields) {
      if (field.axis() >= 0) point[field.axis()] = lines.number(words[column], field.name);
      if (field.name != "_" || words.size() == padded) column += field.count;
    }
  }
  if (points.size() == header.points) return points;
  lines.fail(fmt::format("the file ends after {} of {} points", points.size(), header.points));
}

// Compressed data is stored field by field, and uncompressed data point by point.
std::vector<Point<3>> read_binary_points(const PcdHeader& header, std::string_view data,
                                         bool by_field) {
  std::vector<Point<3>> points(header.points);
  std::size_t start = 0;
  for (const PcdField& field : header.fields) {
    const std::size_t stride = by_field ? field.size() : header.point_size();
    const int axis = field.axis();
    for (std::size_t i = 0; axis >= 0 && i < points.size(); ++i) {
      points[i][axis] = load_scalar(&data[start + i * stride], field.type);
    }
    start += field.size() * (by_field ? points.size() : 1);
  }
  return points;
}

std::string decompress_points(PcdHeader& header, std::size_t body, const Source& source) {
  const std::string_view data = source.bytes.substr(body);
  if (data.size() < 8 || load_count(data.data(), 4) > data.size() - 8) {
    source.fail_at(source.bytes.size(), "the file ends before its compressed points do");
  }
  const std::size_t packed = load_count(data.data(), 4);
  const std::size_t size = load_count(&data[4], 4);
  const auto fits = [&] {
    return size % header.points == 0 && size / header.points == header.point_size();
  };
  if (!fits())
    std::erase_if(header.fields, [](const PcdField& field) { return field.name == "_"; });
  // LZF expands 3 bytes to at most 264, a ratio of 88.
  if (!fits() || size > 88 * packed) {
    source.fail_at(body, fmt::format("the compressed data does not hold the header's {} points",
                                     header.points));
  }
  source.options.limits.check_bytes(static_cast<double>(size), source.name);
  std::string unpacked(size, '\0');
  if (lzf_decompress(&data[8], packed, unpacked.data(), size) != size)
    source.fail_at(body, "the compressed data is damaged");
  return unpacked;
}

std::vector<Point<3>> read_pcd_points(PcdHeader& header, Lines& lines, const Source& source) {
  if (header.encoding == "ascii") return read_text_points(header, lines);
  if (header.encoding == "binary_compressed") {
    const std::string data = decompress_points(header, lines.position(), source);
    return read_binary_points(header, data, true);
  }
  if (header.encoding != "binary") lines.fail("DATA must be ascii, binary or binary_compressed");
  const std::string_view data = source.bytes.substr(lines.position());
  if (const std::size_t available = data.size() / header.point_size(); available < header.points) {
    source.fail_at(source.bytes.size(),
                   fmt::format("the file ends after {} of {} points", available, header.points));
  }
  source.check_ends_at(lines.position() + header.points * header.point_size());
  return read_binary_points(header, data, false);
}

}  // namespace

ParsedMap read_pcd(const Source& source) {
  Lines lines(source.bytes, source.name);
  PcdHeader header = read_pcd_header(lines);
  if (header.points == 0) lines.fail("the header lists no points");
  source.options.limits.check_points(static_cast<double>(header.points), lines.place());
  const bool applies = source.options.apply_viewpoint;
  ParsedMap file = make_cloud_map(read_pcd_points(header, lines, source), source,
                                  applies ? Point<3>() : header.viewpoint.offset);
  file.is_single_precision =
      header.encoding != "ascii" && std::ranges::any_of(header.fields, [](const PcdField& field) {
        return field.axis() >= 0 && field.type.is_single_precision();
      });
  if (header.viewpoint == Placement<3>()) return file;
  if (applies) {
    transform_map(std::get<Map<3>>(file.map), 1, header.viewpoint);
    // The transform is done in double precision, so the large coordinates that result are not
    // coarse.
    file.is_single_precision = false;
  } else {
    file.warnings.push_back(fmt::format(
        "VIEWPOINT gives the sensor a pose at {}, which is not applied; if the points are in the "
        "sensor's frame, set ingest.apply_viewpoint to true",
        format_position(header.viewpoint.offset)));
  }
  return file;
}

}  // namespace bubblecover::detail
