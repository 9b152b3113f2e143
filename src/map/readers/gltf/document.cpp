#include "bubblecover/map/readers/gltf/document.hpp"

#include <fmt/format.h>

#include "bubblecover/io/detail/scalar.hpp"
#include "bubblecover/io/detail/uri.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {
namespace {

ScalarType component_type_of(const JsonCursor& code) {
  using enum ScalarType::Kind;
  switch (gltf_count(code)) {
    case 5120:
      return {signed_integer, 1};
    case 5121:
      return {unsigned_integer, 1};
    case 5122:
      return {signed_integer, 2};
    case 5123:
      return {unsigned_integer, 2};
    case 5125:
      return {unsigned_integer, 4};
    case 5126:
      return {real, 4};
    default:
      code.must("be one of glTF's component types");
  }
}

// A .glb file has a header of 12 bytes, and then chunks that start with their length and type.
std::string_view take_chunk(std::size_t& at, const Source& source) {
  const std::string_view bytes = source.bytes;
  if (bytes.size() < at + 8 || load_count(&bytes[at], 4) > bytes.size() - at - 8)
    source.fail_at(bytes.size(), "the file ends before all that its header lists");
  const std::string_view chunk = bytes.substr(at + 8, load_count(&bytes[at], 4));
  at += 8 + chunk.size();
  return chunk;
}

}  // namespace

std::size_t gltf_count(const JsonCursor& value) {
  const double number = value.number();
  if (!(number >= 0 && number <= 1e12 && number == std::floor(number)))
    value.must("be a whole number from 0");
  return static_cast<std::size_t>(number);
}

std::size_t gltf_count(const JsonCursor& object, std::string_view key, std::size_t fallback) {
  const auto value = object.find(key);
  return value ? gltf_count(*value) : fallback;
}

std::vector<JsonCursor> gltf_list(const JsonCursor& object, std::string_view key) {
  const auto list = object.find(key);
  return list ? list->elements() : std::vector<JsonCursor>();
}

GltfDocument::GltfDocument(const Source& source) : source_(source) {
  std::string_view text = source.bytes;
  if (text.starts_with("glTF")) {
    std::size_t at = 12;
    text = take_chunk(at, source);
    if (source.bytes.substr(at).find(std::string_view("BIN\0", 4)) == 4)
      binary_chunk_ = take_chunk(at, source);
    text = text.substr(0, text.find('\0'));
  }
  json_ = parse_json(text, source.name, source.options.limits);
}

JsonCursor GltfDocument::item(std::string_view list, const JsonCursor& index) const {
  const JsonCursor listed = root().at(list);
  const Json& items = listed.value();
  const std::size_t number = gltf_count(index);
  if (!items.is_array() || number >= items.size())
    index.must(fmt::format("be the index of one of the {}", list));
  return {items[number], source_.name, fmt::format("{}[{}]", list, number)};
}

std::string_view GltfDocument::buffer(const JsonCursor& index) {
  const JsonCursor entry = item("buffers", index);
  const auto uri = entry.find("uri");
  if (!uri) return binary_chunk_;
  const auto [place, is_new] = buffers_.try_emplace(gltf_count(index));
  std::string& bytes = place->second;
  if (!is_new) return bytes;
  const std::string text = uri->text();
  if (text.starts_with("data:")) {
    std::optional<std::string> data = decode_data_uri(text);
    if (!data) uri->fail("is not valid base64");
    return bytes = std::move(*data);
  }
  std::error_code ignored;
  std::filesystem::path path = source_.path.parent_path() / text;
  if (!exists(path, ignored)) path = source_.path.parent_path() / decode_uri(text);
  if (!is_regular_file(path, ignored))
    uri->fail(fmt::format("names the file {}, which is not there", path.string()));
  companions_.push_back(path);
  return bytes = source_.with_file_name_in_errors(
             [&] { return read_file(path, source_.options.limits); });
}

std::vector<double> GltfDocument::read_view(const JsonCursor& owner,
                                            const JsonCursor& component_type, std::size_t count,
                                            std::size_t width) {
  const ScalarType type = component_type_of(component_type);
  const JsonCursor view = item("bufferViews", owner.at("bufferView"));
  const std::string_view whole = buffer(view.at("buffer"));
  const std::size_t start = gltf_count(view, "byteOffset");
  const std::size_t length = gltf_count(view.at("byteLength"));
  if (start + length > whole.size())
    view.fail(fmt::format("ends at byte {}, but its buffer has {}", start + length, whole.size()));
  const std::size_t size = width * type.bytes;
  const std::size_t stated = gltf_count(view, "byteStride");
  const std::size_t stride = stated == 0 ? size : stated;
  if (stride < size || stride > 256) view.fail("has a byteStride that does not fit its elements");
  const std::size_t offset = gltf_count(owner, "byteOffset");
  if (count > 0 && offset + (count - 1) * stride + size > length)
    owner.fail(fmt::format("has {} elements, more than its buffer view holds", count));
  std::vector<double> values;
  values.reserve(count * width);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < width; ++k)
      values.push_back(load_scalar(&whole[start + offset + i * stride + k * type.bytes], type));
  }
  return values;
}

std::vector<double> GltfDocument::numbers(const JsonCursor& index, std::size_t width) {
  const JsonCursor accessor = item("accessors", index);
  const std::string shape = width == 1 ? "SCALAR" : fmt::format("VEC{}", width);
  if (accessor.at("type").text() != shape) accessor.at("type").must("be " + shape);
  const std::size_t count = gltf_count(accessor.at("count"));
  source_.options.limits.check_points(static_cast<double>(count * width) / 3, source_.name);
  const JsonCursor code = accessor.at("componentType");
  const auto sparse = accessor.find("sparse");
  // The specification fills such an accessor with zeros, but in practice its data is in an
  // extension that we do not read.
  if (!sparse && !accessor.find("bufferView")) accessor.fail("has no data");
  std::vector<double> values = accessor.find("bufferView") ? read_view(accessor, code, count, width)
                                                           : std::vector<double>(count * width);
  if (sparse) {
    const std::size_t changes = gltf_count(sparse->at("count"));
    const JsonCursor indices = sparse->at("indices");
    const std::vector<double> targets = read_view(indices, indices.at("componentType"), changes, 1);
    const std::vector<double> changed = read_view(sparse->at("values"), code, changes, width);
    for (std::size_t i = 0; i < changes; ++i) {
      if (!(targets[i] >= 0 && targets[i] < static_cast<double>(count)))
        indices.fail("names an element that the accessor does not have");
      std::copy_n(&changed[i * width], width,
                  &values[static_cast<std::size_t>(targets[i]) * width]);
    }
  }
  const ScalarType type = component_type_of(code);
  if (const auto normalized = accessor.find("normalized");
      normalized && normalized->value() == true && type.kind != ScalarType::Kind::real) {
    const int sign_bits = type.kind == ScalarType::Kind::signed_integer ? 1 : 0;
    const double max_value = std::ldexp(1.0, static_cast<int>(8 * type.bytes) - sign_bits) - 1;
    for (double& value : values) value = std::max(value / max_value, -1.0);
  }
  if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); }))
    accessor.fail("holds a number that is not finite");
  return values;
}

}  // namespace bubblecover::detail
