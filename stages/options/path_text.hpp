#pragma once

#include <filesystem>
#include <string>

#include "bubblecover/io/json_cursor.hpp"

namespace bubblecover {

/// `text` with each `${VAR}` replaced by its value. Errors name `cursor`, which holds the text.
std::string expand_variables(std::string text, const JsonCursor& cursor);

/// `text` with a leading `~/` written as `${HOME}/`.
std::string with_home_as_variable(std::string text);

/// Both, unless `folder` has a file named `text` with its `${` as it stands.
std::string expand_path(const std::string& text, const std::filesystem::path& folder,
                        const JsonCursor& cursor);

}  // namespace bubblecover
