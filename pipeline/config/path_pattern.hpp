#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "bubblecover/io/json_cursor.hpp"

namespace bubblecover {

/// A path of a config, in which each `*` stands for any part of one file's or folder's name. A `*`
/// in the config's folder or in a variable's value is an ordinary character, and so is every `*` if
/// a file has that very name.
class PathPattern {
 public:
  /// The text that each `*` stands for.
  using Match = std::vector<std::string>;

  /// `path` must hold text, and its JSON value must outlive the pattern.
  PathPattern(JsonCursor path, std::filesystem::path folder);

  std::size_t wildcards() const { return written_.size() - 1; }

  /// The files that match, sorted by path. A name that begins with a dot matches only if the
  /// pattern has that dot. Throws InputError if there is none, or a folder cannot be listed.
  std::vector<Match> find_files() const;

  /// The path as written, with `match` in place of the wildcards.
  std::string as_written(const Match& match) const;
  /// The same with its variables expanded. It is relative to the folder, unless it is absolute.
  std::string expanded(const Match& match) const;

 private:
  JsonCursor path_;
  std::filesystem::path folder_;
  /// The text before, between and after the wildcards.
  std::vector<std::string> written_;
  std::vector<std::string> expanded_;
};

}  // namespace bubblecover
