#include "bubblecover/pipeline/config/wildcards.hpp"

#include <fmt/format.h>

#include <set>

#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/config/path_pattern.hpp"

namespace bubblecover {
namespace {

// Empty if the section's path has no wildcard. Paths of the wrong type are reported later.
std::optional<PathPattern> pattern_in(const JsonCursor& entry, const char* section,
                                      const std::filesystem::path& folder) {
  const Json& value = entry.value();
  if (!value.contains(section) || !value[section].contains("path")) return std::nullopt;
  const JsonCursor path = entry.at(section).at("path");
  if (!path.value().is_string() || path.text().find('\0') != std::string::npos) return std::nullopt;
  PathPattern pattern(path, folder);
  return pattern.wildcards() > 0 ? std::optional(std::move(pattern)) : std::nullopt;
}

bool is_utf8(const std::string& text) { return Json::parse(compact(text)) == text; }

std::vector<Variant> variants_for_files(const Variant& variant, const JsonCursor& entry,
                                        const std::filesystem::path& folder) {
  const auto maps = pattern_in(entry, "ingest", folder);
  const auto tables = pattern_in(entry, "queries", folder);
  if (!maps && !tables) return {variant};
  if (maps && tables && maps->wildcards() != tables->wildcards()) {
    entry.at("queries").at("path").must(
        fmt::format("have no *, or as many as ingest.path, which has {}", maps->wildcards()));
  }
  const PathPattern& swept = maps ? *maps : *tables;
  const std::string section = maps ? "ingest" : "queries";
  std::vector<Variant> variants;
  for (const PathPattern::Match& match : swept.find_files()) {
    const std::string name = swept.as_written(match);
    if (!is_utf8(name)) {
      entry.at(section).at("path").fail(
          fmt::format("matches {}, whose name is not UTF-8; rename it", excerpt(name)));
    }
    Variant& each = variants.emplace_back(variant);
    each.swept[section + ".path"] = name;
    if (maps) each.value["ingest"]["path"] = maps->expanded(match);
    if (!tables) continue;
    each.value["queries"]["path"] = tables->expanded(match);
    if (std::error_code ignored; maps && !exists(folder / tables->expanded(match), ignored)) {
      entry.at("queries").at("path").fail(
          fmt::format("gives {} for the map {}, but there is no such file",
                      (folder / tables->expanded(match)).string(), name));
    }
  }
  return variants;
}

}  // namespace

std::vector<Variant> expand_wildcards(const std::vector<Variant>& variants, const JsonCursor& entry,
                                      const std::filesystem::path& folder, std::size_t limit) {
  std::vector<Variant> all;
  std::set<std::string> seen;
  for (const Variant& variant : variants) {
    const JsonCursor cursor(variant.value, entry.file(), entry.path());
    for (Variant& each : variants_for_files(variant, cursor, folder)) {
      if (!seen.insert(compact(each.value)).second) {
        entry.fail(fmt::format("has {} twice, since its paths overlap", compact(each.swept)));
      }
      all.push_back(std::move(each));
    }
    if (all.size() > limit) {
      entry.fail(fmt::format("comes to {} combinations with its wildcards; limits.variants is {}",
                             all.size(), limit));
    }
  }
  return all;
}

}  // namespace bubblecover
