#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace bubblecover {

/// Text as UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16 or UTF-32 with any
/// line ends. Bytes of other encodings pass through. `name` is the file's, for messages.
std::string decode_text(std::string bytes, std::string_view name);

/// Whether the bytes start like UTF-16 or UTF-32.
bool is_wide_text(std::string_view bytes);

/// Without the white space at both ends, no-break spaces included.
std::string_view trim(std::string_view text);

std::string lower_case(std::string_view text);

/// The pieces between separators, empty ones too.
std::vector<std::string_view> split(std::string_view text, char separator);

/// The number that the whole of `text` spells, in any locale. It may be infinite or NaN.
std::optional<double> parse_number(std::string_view text);

/// `text`, made safe and short enough to stand in a one-line message.
std::string excerpt(std::string_view text);

/// A few of `names` in quotes, and how many more there are.
std::string list_of_names(std::span<const std::string> names);

/// Six significant digits, or more if needed to show millimetres.
std::string format_coordinate(double metres);
/// "(512345.5, 2)".
std::string format_position(std::span<const double> position);

/// `did you mean "x"?` if one of `known` is close to `word`, or else a list of them all.
std::string suggest(std::string_view word, std::span<const std::string> known);

/// Users' text as the name of a file or a job: letters, digits and a few marks, and not too long.
std::string file_name_for(const std::string& text);

}  // namespace bubblecover
