#pragma once

#include <string>

#include "bubblecover/stages/options/options.hpp"

namespace bubblecover {

/// The options of the type `name`. They are valid until `selector` selects another type.
OptionSet variant_options(const Option& selector, const std::string& name);

/// The JSON Schema of a config, from the stages' declarations.
std::string config_schema();

/// Every option with its values, default and meaning, as a Markdown page.
std::string config_reference();

}  // namespace bubblecover
