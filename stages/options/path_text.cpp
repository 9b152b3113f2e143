#include "bubblecover/stages/options/path_text.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "bubblecover/io/text.hpp"

namespace bubblecover {

std::string expand_variables(std::string text, const JsonCursor& cursor) {
  for (std::size_t at = text.find("${"); at != std::string::npos; at = text.find("${", at)) {
    const std::size_t end = text.find('}', at);
    if (end == std::string::npos) cursor.must("close each ${ with }");
    const std::string name = text.substr(at + 2, end - at - 2);
    const char* value = std::getenv(name.c_str());
    if (value == nullptr || *value == '\0') {
      cursor.fail(fmt::format("uses the environment variable {}, which is not set", excerpt(name)));
    }
    text.replace(at, end + 1 - at, value);
    at += std::string_view(value).size();
  }
  return text;
}

std::string with_home_as_variable(std::string text) {
  if (text.starts_with("~/")) text.replace(0, 1, "${HOME}");
  return text;
}

std::string expand_path(const std::string& text, const std::filesystem::path& folder,
                        const JsonCursor& cursor) {
  // A wildcard may have matched such a name.
  std::error_code ignored;
  if (text.find("${") != std::string::npos && exists(folder / text, ignored)) return text;
  return expand_variables(with_home_as_variable(text), cursor);
}

}  // namespace bubblecover
