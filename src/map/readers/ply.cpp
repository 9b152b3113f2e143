#include "bubblecover/map/readers/ply.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {
namespace {

constexpr std::string_view white_space = " \t\r\n";

// Hands out the numbers after the header, whatever their encoding.
class ValueStream {
 public:
  ValueStream(std::string_view bytes, const PlyHeader& header, const std::string& name)
      : bytes_(bytes),
        position_(header.body),
        last_row_end_(header.body),
        encoding_(header.encoding),
        name_(name) {}

  double next(ScalarType type) { return is_text() ? next_word() : next_binary(type); }

  /// A list's length or a vertex number.
  std::size_t next_below(ScalarType type, std::size_t limit, std::string_view what) {
    const double value = next(type);
    if (value >= 0 && value < static_cast<double>(limit) && value == std::floor(value)) {
      return static_cast<std::size_t>(value);
    }
    fail(fmt::format("{} is {}; it must be a whole number below {}", what, value, limit));
  }

  std::size_t bytes_left() const { return bytes_.size() - position_; }

  /// In text, a row that is too long or too short would shift every later number.
  void end_row() {
    if (!is_text()) return;
    const std::size_t next = bytes_.find_first_not_of(" \t\r", position_);
    if (next == std::string_view::npos || bytes_[next] == '\n') {
      last_row_end_ = position_;
      return;
    }
    // A short row shows only after it has taken numbers from the next line.
    position_ = bytes_.find_first_not_of(white_space, last_row_end_);
    fail("the row does not have as many numbers as the header says");
  }

  void end_file() {
    if (!is_text()) return;
    position_ = std::min(bytes_.find_first_not_of(white_space, position_), bytes_.size());
    if (bytes_left() > 0) fail("the file holds more rows than its header says");
  }

  [[noreturn]] void fail(std::string_view message) const {
    if (!is_text()) throw InputError(fmt::format("{}: byte {}: {}", name_, position_, message));
    const auto line = std::ranges::count(bytes_.substr(0, position_), '\n') + 1;
    throw InputError(fmt::format("{}:{}: {}", name_, line, message));
  }

 private:
  bool is_text() const { return encoding_ == PlyEncoding::ascii; }
  [[noreturn]] void fail_short() const { fail("the file ends before all that its header lists"); }

  double next_word() {
    const std::size_t start = bytes_.find_first_not_of(white_space, position_);
    if (start == std::string_view::npos) fail_short();
    position_ = std::min(bytes_.find_first_of(white_space, start), bytes_.size());
    const std::string_view word = bytes_.substr(start, position_ - start);
    if (const auto number = parse_number(word)) return *number;
    fail(fmt::format("\"{}\" is not a number", excerpt(word)));
  }

  double next_binary(ScalarType type) {
    if (bytes_left() < type.bytes) fail_short();
    position_ += type.bytes;
    return load_scalar(&bytes_[position_ - type.bytes], type, encoding_ == PlyEncoding::big_endian);
  }

  std::string_view bytes_;
  std::size_t position_;
  std::size_t last_row_end_;
  PlyEncoding encoding_;
  const std::string& name_;
};

// A property's role is 0 to 2 for a vertex's x, y and z, 3 + i for the i-th extra property, or one
// of these.
constexpr int face_corners = -1;
constexpr int unused_property = -2;

std::vector<int> property_roles(const PlyElement& element, std::span<const std::string_view> extra,
                                const std::string& name) {
  std::vector<int> roles;
  for (const PlyProperty& property : element.properties) {
    const bool is_list = property.length_type.has_value();
    const bool is_axis = property.name == "x" || property.name == "y" || property.name == "z";
    const bool is_corners = property.name == "vertex_indices" || property.name == "vertex_index";
    if (element.name == "vertex" && is_axis && !is_list) {
      roles.push_back(property.name[0] - 'x');
    } else if (const auto wanted = std::ranges::find(extra, property.name);
               element.name == "vertex" && wanted != extra.end() && !is_list) {
      roles.push_back(3 + static_cast<int>(wanted - extra.begin()));
    } else {
      roles.push_back(element.name == "face" && is_corners && is_list ? face_corners
                                                                      : unused_property);
    }
  }
  const auto has = [&](int role) { return std::ranges::count(roles, role) == 1; };
  if (element.name == "vertex" && !(has(0) && has(1))) {
    throw InputError(name + ": the vertices need the properties x and y");
  }
  if (element.count > 0 && element.name == "face" && !has(face_corners)) {
    throw InputError(name + ": the faces need the list property vertex_indices");
  }
  if (element.count > 0 && element.name == "tristrips") {
    throw InputError(name + ": triangle strips are not supported; save the mesh with faces");
  }
  return roles;
}

void read_row(const PlyElement& element, const std::vector<int>& roles, std::size_t vertex_count,
              std::size_t extra_count, ValueStream& values, PlyBody& body) {
  IndexedMesh& data = body.mesh;
  const std::size_t first_extra = body.properties.size();
  if (element.name == "vertex") {
    data.vertices.emplace_back();
    body.properties.resize(first_extra + extra_count);
  }
  for (std::size_t i = 0; i < roles.size(); ++i) {
    const PlyProperty& property = element.properties[i];
    const std::size_t length =
        property.length_type
            ? values.next_below(*property.length_type, std::size_t{1} << 31U, "a list's length")
            : 1;
    if (roles[i] == face_corners) data.face_sizes.push_back(length);
    for (std::size_t item = 0; item < length; ++item) {
      if (roles[i] == face_corners) {
        data.corners.push_back(values.next_below(property.type, vertex_count, "a vertex number"));
      } else if (const double value = values.next(property.type); roles[i] >= 0) {
        (roles[i] < 3 ? data.vertices.back()[roles[i]]
                      : body.properties[first_extra + roles[i] - 3]) = value;
      }
    }
  }
  values.end_row();
}

std::vector<std::string> skipped_parts(const PlyHeader& header) {
  constexpr std::array read_or_harmless{"vertex", "face", "material", "camera", "range_grid"};
  std::vector<std::string> elements;
  for (const PlyElement& element : header.elements) {
    if (element.count > 0 && std::ranges::count(read_or_harmless, element.name) == 0)
      elements.push_back(element.name);
  }
  std::vector<std::string> warnings;
  if (!header.unrecognized_lines.empty())
    warnings.push_back("took for comments these lines of the header: " +
                       list_of_names(header.unrecognized_lines));
  if (!elements.empty())
    warnings.push_back("skipped the elements " + list_of_names(elements) +
                       "; only vertices and faces are read");
  return warnings;
}

}  // namespace

PlyBody read_ply_body(const Source& source, const PlyHeader& header,
                      std::span<const std::string_view> extra_properties) {
  const std::string& name = source.name;
  const PlyElement* vertices = header.find("vertex");
  if (vertices == nullptr || vertices->count == 0) source.fail("the file has no vertices");
  ValueStream values(source.bytes, header, name);
  PlyBody body;
  for (const PlyElement& element : header.elements) {
    const std::vector<int> roles = property_roles(element, extra_properties, name);
    if (roles.empty()) continue;
    if (element.count > values.bytes_left()) {
      values.fail(fmt::format("the header lists {} of \"{}\", more than the file holds",
                              element.count, excerpt(element.name)));
    }
    source.options.limits.check_points(static_cast<double>(element.count), name);
    for (std::size_t row = 0; row < element.count; ++row) {
      read_row(element, roles, vertices->count, extra_properties.size(), values, body);
    }
  }
  values.end_file();
  source.check_ends_at(source.bytes.size() - values.bytes_left());
  body.is_single_precision =
      header.encoding != PlyEncoding::ascii && vertices->find("x")->type.is_single_precision();
  body.warnings = skipped_parts(header);
  return body;
}

ParsedMap read_ply(const Source& source) {
  const PlyHeader header = parse_ply_header(source.bytes, source.name);
  PlyBody body = read_ply_body(source, header);
  ParsedMap file = make_indexed_mesh_map(std::move(body.mesh), source);
  file.is_single_precision = body.is_single_precision;
  file.warnings.insert(file.warnings.begin(), body.warnings.begin(), body.warnings.end());
  if (has_splats(header)) {
    file.warnings.emplace_back(
        R"(only the centres of these Gaussian splats are read; the format "splat" makes them solid)");
  }
  return file;
}

}  // namespace bubblecover::detail
