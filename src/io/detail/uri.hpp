#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace bubblecover::detail {

/// "%20" becomes a blank, and so on.
std::string decode_uri(std::string_view uri);

/// The bytes of a "data:" URI. Empty if they are not valid base64.
std::optional<std::string> decode_data_uri(std::string_view uri);

}  // namespace bubblecover::detail
