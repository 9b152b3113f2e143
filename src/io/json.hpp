#pragma once

#include <string>
#include <string_view>

#include "bubblecover/io/json_cursor.hpp"
#include "bubblecover/io/limits.hpp"

namespace bubblecover {

/// Parses decoded text. Comments are allowed; a repeated key and nesting beyond `limits.json_depth`
/// are not. Throws InputError with `name` and the line.
Json parse_json(std::string_view text, std::string_view name, const InputLimits& limits = {});

/// `value` with every key trimmed and in lower case. Throws InputError if two keys of one object
/// become equal.
Json with_plain_keys(Json value, std::string_view name);

/// One line of JSON. Bytes that are not UTF-8, as a path may have, become U+FFFD.
std::string compact(const Json& value);

}  // namespace bubblecover
