#include "bubblecover/pipeline/config/path_pattern.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/io/text.hpp"
#include "bubblecover/stages/options/path_text.hpp"

namespace bubblecover {
namespace {

using Match = PathPattern::Match;
/// The text before, between and after the wildcards.
using Literals = std::vector<std::string>;

std::string interleave(const Literals& literals, const Match& match) {
  std::string text = literals.front();
  for (std::size_t i = 1; i < literals.size(); ++i) text += match[i - 1] + literals[i];
  return text;
}

std::vector<Literals> split_into_names(const Literals& path) {
  std::vector<Literals> names(1);
  for (const std::string& literal : path) {
    names.back().emplace_back();
    for (const char letter : literal) {
      if (letter == '/') {
        names.push_back({""});
      } else {
        names.back().back() += letter;
      }
    }
  }
  return names;
}

// Appends what each wildcard stands for to `match`. Earlier wildcards take as little as they can.
bool match_name(std::string_view name, const Literals& pattern, Match& match) {
  if (name.starts_with('.') && pattern.front().empty()) return false;
  if (!name.starts_with(pattern.front())) return false;
  name.remove_prefix(pattern.front().size());
  if (!name.ends_with(pattern.back())) return false;
  name.remove_suffix(pattern.back().size());
  for (std::size_t i = 1; i + 1 < pattern.size(); ++i) {
    const std::size_t at = name.find(pattern[i]);
    if (at == std::string_view::npos) return false;
    match.emplace_back(name.substr(0, at));
    name.remove_prefix(at + pattern[i].size());
  }
  match.emplace_back(name);
  return true;
}

struct PartialMatch {
  std::filesystem::path path;
  Match match;
};

std::vector<PartialMatch> descend(const std::vector<PartialMatch>& folders, const Literals& name,
                                  const JsonCursor& cursor) {
  std::vector<PartialMatch> found;
  for (const auto& [folder, so_far] : folders) {
    if (name.size() == 1) {
      found.push_back({folder / name.front(), so_far});
      continue;
    }
    std::error_code error;
    const std::filesystem::directory_iterator entries(folder, error);
    if (error && error != std::errc::no_such_file_or_directory &&
        error != std::errc::not_a_directory)
      cursor.fail(fmt::format("cannot list {}: {}", folder.string(), error.message()));
    for (const std::filesystem::directory_entry& entry : entries) {
      Match match = so_far;
      if (match_name(entry.path().filename().native(), name, match))
        found.push_back({entry.path(), std::move(match)});
    }
  }
  return found;
}

}  // namespace

PathPattern::PathPattern(JsonCursor path, std::filesystem::path folder)
    : path_(std::move(path)), folder_(std::move(folder)) {
  const std::string text = path_.text();
  const std::string whole = expand_path(text, folder_, path_);
  std::error_code ignored;
  if (exists(folder_ / whole, ignored)) {
    written_ = {text};
    expanded_ = {whole};
    return;
  }
  if (text.find("**") != std::string::npos)
    path_.must("have no **; write one * for each level of folders, as in maps/*/*.json");
  for (const std::string_view literal : split(text, '*')) {
    const std::string& written = written_.emplace_back(literal);
    expanded_.push_back(
        expand_variables(expanded_.empty() ? with_home_as_variable(written) : written, path_));
  }
  if (wildcards() == 0 && whole.find('*') != std::string::npos) {
    path_.fail(fmt::format("names no file: {}; a * is a wildcard in the config, not in a variable",
                           excerpt(whole)));
  }
}

std::vector<Match> PathPattern::find_files() const {
  const std::filesystem::path start = expanded_.front().starts_with('/') ? "/" : "." / folder_;
  std::vector<PartialMatch> found{{start, {}}};
  for (const Literals& name : split_into_names(expanded_)) found = descend(found, name, path_);
  // A broken link stays, so that reading it reports the missing map.
  std::erase_if(found, [](const PartialMatch& each) {
    std::error_code ignored;
    return is_directory(each.path, ignored) || !exists(symlink_status(each.path, ignored));
  });
  if (found.empty()) {
    const std::filesystem::path whole = absolute(folder_ / expanded(Match(wildcards(), "*")));
    path_.fail("matches no file: " + whole.lexically_normal().string());
  }
  std::ranges::sort(
      found, {}, [](const PartialMatch& each) -> const auto& { return each.path.native(); });
  std::vector<Match> matches;
  matches.reserve(found.size());
  for (PartialMatch& each : found) matches.push_back(std::move(each.match));
  return matches;
}

std::string PathPattern::as_written(const Match& match) const {
  return interleave(written_, match);
}

std::string PathPattern::expanded(const Match& match) const {
  const std::string path = interleave(expanded_, match);
  return path.starts_with("~/") ? "./" + path : path;
}

}  // namespace bubblecover
