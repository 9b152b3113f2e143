#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "bubblecover/io/json.hpp"
#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {

/// Reads a non-negative integer: an index, a count or an offset. Returns `fallback` if the key is
/// missing.
std::size_t gltf_count(const JsonCursor& object, std::string_view key, std::size_t fallback = 0);
std::size_t gltf_count(const JsonCursor& value);

/// The elements of an optional array. Empty if the key is missing.
std::vector<JsonCursor> gltf_list(const JsonCursor& object, std::string_view key);

/// The JSON of a .gltf or .glb file, and the numbers in its buffers.
class GltfDocument {
 public:
  explicit GltfDocument(const Source& source);

  JsonCursor root() const { return {json_, source_.name}; }
  /// The element of a top-level list that `index` names.
  JsonCursor item(std::string_view list, const JsonCursor& index) const;

  /// The numbers of the accessor that `index` names, which must have `width` in each element.
  std::vector<double> numbers(const JsonCursor& index, std::size_t width);

  /// The other files that were read so far.
  const std::vector<std::filesystem::path>& companions() const { return companions_; }

 private:
  std::string_view buffer(const JsonCursor& index);
  /// `owner` is the JSON object with the keys bufferView and byteOffset.
  std::vector<double> read_view(const JsonCursor& owner, const JsonCursor& component_type,
                                std::size_t count, std::size_t width);

  const Source& source_;
  Json json_;
  std::string_view binary_chunk_;
  std::map<std::size_t, std::string> buffers_;
  std::vector<std::filesystem::path> companions_;
};

}  // namespace bubblecover::detail
