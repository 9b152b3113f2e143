#pragma once

#include "bubblecover/map/readers/readers.hpp"

// If the file is in a known but unsupported format, these throw an InputError that names the format
// and a way to convert it.
namespace bubblecover::detail {

void reject_unsupported_binary_format(const Source& source);
/// The text must be decoded.
void reject_unsupported_text_format(const Source& source);

}  // namespace bubblecover::detail
