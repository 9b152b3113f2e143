#pragma once

#include "bubblecover/map/readers/readers.hpp"

// Each throws an InputError that names the format and a way to convert it, if it knows the file.
namespace bubblecover::detail {

void refuse_unread_binary_format(const Source& source);
/// The text must be decoded.
void refuse_unread_text_format(const Source& source);

}  // namespace bubblecover::detail
