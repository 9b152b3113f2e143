#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

#include "bubblecover/io/detail/scalar.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/map/readers/array.hpp"

namespace bubblecover::detail {
namespace {

// The header is a Python dict. This gives all that follows a key's colon.
std::string_view npy_value(std::string_view header, std::string_view key, const Source& source) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos)
    source.fail(fmt::format("the .npy header has no \"{}\"", key));
  return trim(header.substr(colon + 1));
}

std::vector<std::size_t> npy_shape(std::string_view text, const Source& source) {
  const std::size_t end = text.find(')');
  if (!text.starts_with('(') || end == std::string_view::npos)
    source.fail("the .npy header's shape is damaged");
  std::vector<std::size_t> shape;
  for (std::string_view piece : split(text.substr(1, end - 1), ',')) {
    piece = trim(piece);
    // As Python 2 wrote a long.
    if (piece.ends_with('L')) piece.remove_suffix(1);
    if (piece.empty()) continue;
    const auto [stop, error] =
        std::from_chars(piece.data(), piece.data() + piece.size(), shape.emplace_back());
    if (error != std::errc() || stop != piece.data() + piece.size())
      source.fail("the .npy header's shape is damaged");
  }
  return shape;
}

// From a quoted code such as '<f8'.
ScalarType npy_type(std::string_view text, const Source& source) {
  if (text.size() >= 5 && text[4] == text[0] && text[3] >= '1' && text[3] <= '8') {
    const std::size_t kind = std::string_view("iuf").find(text[2] == 'b' ? 'u' : text[2]);
    if (kind != std::string_view::npos) {
      const ScalarType type{static_cast<ScalarType::Kind>(kind),
                            static_cast<std::size_t>(text[3] - '0')};
      if (type.is_valid()) return type;
    }
  }
  source.fail(fmt::format("the array's type is {}; it must be booleans, integers or floats",
                          excerpt(text.substr(0, text.find(',')))));
}

}  // namespace

ParsedMap read_npy(const Source& source) {
  const std::string_view bytes = source.bytes;
  constexpr std::size_t length_at = 8;
  if (!bytes.starts_with("\x93NUMPY")) source.fail("not a .npy file");
  if (bytes.size() < length_at + 4) source.fail_at(bytes.size(), "the file ends within its header");
  const std::size_t length_size = bytes[6] == 1 ? 2 : 4;
  const std::size_t start = length_at + length_size;
  const std::size_t length = load_count(&bytes[length_at], length_size);
  if (length > bytes.size() - start)
    source.fail_at(bytes.size(), "the file ends within its header");
  const std::string_view header = bytes.substr(start, length);
  const std::string_view data = bytes.substr(start + length);

  const std::string_view code = npy_value(header, "descr", source);
  const ScalarType type = npy_type(code, source);
  NumberArray array{npy_shape(npy_value(header, "shape", source), source),
                    [=, big_endian = code[1] == '>'](std::size_t flat_index) {
                      return load_scalar(&data[flat_index * type.bytes], type, big_endian);
                    },
                    npy_value(header, "fortran_order", source).starts_with("True"),
                    type.kind == ScalarType::Kind::real};
  array.is_single_precision = type.is_single_precision();
  auto size = static_cast<double>(type.bytes);
  for (const std::size_t side : array.shape) size *= static_cast<double>(side);
  if (size != static_cast<double>(data.size())) {
    source.fail_at(
        bytes.size(),
        fmt::format("the file ends after {} bytes of data, but the shape ({}) needs {:.15g}",
                    data.size(), fmt::join(array.shape, ", "), size));
  }
  return make_array_map(array, source);
}

}  // namespace bubblecover::detail
