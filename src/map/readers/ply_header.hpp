#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bubblecover/io/detail/scalar.hpp"

namespace bubblecover::detail {

enum class PlyEncoding { ascii, little_endian, big_endian };

struct PlyProperty {
  /// In lower case, as are the names of elements.
  std::string name;
  ScalarType type;
  /// Set for a list: the type of its length.
  std::optional<ScalarType> length_type;
};

struct PlyElement {
  std::string name;
  std::size_t count = 0;
  std::vector<PlyProperty> properties;

  /// Null if there is none.
  const PlyProperty* find(std::string_view property) const;
};

struct PlyHeader {
  PlyEncoding encoding = PlyEncoding::ascii;
  std::vector<PlyElement> elements;
  /// The offset of the first byte after the header.
  std::size_t body = 0;
  /// Lines of free text that lack the word "comment".
  std::vector<std::string> unrecognized_lines;

  /// Null if there is none.
  const PlyElement* find(std::string_view name) const;
};

PlyHeader parse_ply_header(std::string_view bytes, const std::string& name);

}  // namespace bubblecover::detail
