#pragma once

#include <span>
#include <string_view>

#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {

/// A format's unit of length, which decides what size of map gets a warning. `surveyed` is for
/// geographic data, which can be kilometres wide.
enum class Units { metres, unstated, cells, surveyed };

struct Format {
  std::string_view name;
  std::string_view summary;
  bool (*recognizes)(const Source& source);
  ParsedMap (*read)(const Source& source);
  Units units = Units::unstated;
  UpAxis up_axis = UpAxis::z;
};

std::span<const Format> formats();

const Format& format_of(const MapFile& file);

/// Unzips and decodes a file's bytes, and reads them in the format that the options name, or else
/// the first to recognise them. Throws InputError.
ParsedMap read_bytes(const std::filesystem::path& path, std::string bytes,
                     const ReadOptions& options);

/// The same for a file that must be a mesh. With a `submesh`, only the part of that name is read.
ParsedMap read_mesh(const std::filesystem::path& path, std::string bytes,
                    const ReadOptions& options, const std::string& submesh);

}  // namespace bubblecover::detail
