#include "bubblecover/pipeline/config/reference.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "bubblecover/pipeline/config/sections.hpp"

namespace bubblecover {
namespace {

class SchemaWriter {
 public:
  Json write() {
    const Json number = sweepable({{"type", "number"}}, "coordinate");
    definitions_["point"] =
        sweepable({{"type", "array"}, {"minItems", 1}, {"items", number}}, "coordinates");
    Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
                {"title", "bubblecover experiment"}};
    schema.update(section<Settings>(""));
    schema["required"] = {"environments"};
    Json& properties = schema["properties"];
    properties["$schema"] = {{"type", "string"}};
    properties["environments"] = list_of(section<EnvironmentConfig>("environment."), "environment");
    properties["planners"] = list_of(section<PlannerConfig>("planner."), "planner");
    schema["$defs"] = definitions_;
    return schema;
  }

 private:
  // A definition that refers to itself, since sweeps nest.
  Json sweepable(const Json& plain, const std::string& name) {
    Json reference{{"$ref", "#/$defs/" + name}};
    const Json choices{{"type", "array"}, {"minItems", 1}, {"items", reference}};
    definitions_[name] = {
        {"if", {{"type", "object"}, {"required", {"sweep"}}}},
        {"then", {{"properties", {{"sweep", choices}}}, {"additionalProperties", false}}},
        {"else", plain}};
    return reference;
  }

  Json list_of(const Json& element, const std::string& name) {
    return sweepable({{"type", "array"}, {"minItems", 1}, {"items", sweepable(element, name)}},
                     name + "s");
  }

  template <class Section>
  Json section(const std::string& prefix) {
    Section defaults;
    OptionSet options;
    defaults.declare(options);
    return object(options, prefix);
  }

  Json object(const OptionSet& options, const std::string& prefix) {
    Json schema{
        {"type", "object"}, {"additionalProperties", false}, {"properties", Json::object()}};
    add_properties(options, prefix, schema);
    return schema;
  }

  void add_properties(const OptionSet& options, const std::string& prefix, Json& schema) {
    for (const Option& option : options.options()) {
      const std::string name = prefix + option.name;
      const Json default_value = option.value();
      Json plain = option.section ? object(*option.section, name + ".") : option.schema();
      if (option.section && default_value.is_null()) plain["type"] = {"object", "null"};
      Json property{{"description", option.meaning}};
      if (!option.section && !default_value.is_null()) property["default"] = default_value;
      property["allOf"] = Json::array({sweepable(plain, name)});
      schema["properties"][option.name] = property;
      if (option.required) schema["required"].push_back(option.name);
      for (const NamedType& variant : option.variants) {
        add_properties(variant_options(option, variant.name), prefix, schema);
      }
    }
  }

  Json definitions_ = Json::object();
};

std::string table_of(const OptionSet& options) {
  std::string text = "| option | value | default | meaning |\n| --- | --- | --- | --- |\n";
  for (const Option& option : options.options()) {
    const Json default_value = option.section ? Json() : option.value();
    std::string shown = default_value.is_null() ? "" : fmt::format("`{}`", default_value.dump());
    if (option.required) shown = "required";
    text +=
        fmt::format("| `{}` | {} | {} | {} |\n", option.name, option.rule, shown, option.meaning);
  }
  return text;
}

std::string describe(const OptionSet& options, const std::string& title,
                     const std::string& prefix) {
  std::string text = fmt::format("\n## {}\n\n{}", title, table_of(options));
  for (const Option& option : options.options()) {
    const std::string key = prefix + option.name;
    if (option.section) text += describe(*option.section, fmt::format("`{}`", key), key + ".");
    for (const auto& [variant, summary] : option.variants) {
      const OptionSet own = variant_options(option, variant);
      if (own.options().empty()) continue;
      text += describe(own, fmt::format("{} of type `{}`", title, variant), prefix);
    }
  }
  return text;
}

template <class Section>
std::string describe(const std::string& title) {
  Section defaults;
  OptionSet options;
  defaults.declare(options);
  return describe(options, title, "");
}

}  // namespace

OptionSet variant_options(const Option& selector, const std::string& name) {
  OptionSet options;
  selector.declare_variant(name, options);
  return options;
}

std::string config_schema() { return SchemaWriter().write().dump(1) + "\n"; }

std::string config_reference() {
  return "# Options\n\nEvery key of a [config](config.md). `bubblecover schema --markdown` writes "
         "this page.\n" +
         describe<Settings>("Top level") + describe<EnvironmentConfig>("Each of `environments`") +
         describe<PlannerConfig>("Each of `planners`");
}

}  // namespace bubblecover
