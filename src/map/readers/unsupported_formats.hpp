#pragma once

#include "bubblecover/map/readers/readers.hpp"

// Each throws an InputError that names the format and a way to convert it, if it knows the file.
namespace bubblecover::detail {

void reject_unsupported_binary_format(const Source& source);
/// The text must be decoded.
void reject_unsupported_text_format(const Source& source);

}  // namespace bubblecover::detail
