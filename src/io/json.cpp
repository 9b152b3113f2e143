#include "bubblecover/io/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover {
namespace {

// Drops the library's "[json.exception...] parse error at" and its echo of raw bytes.
std::string plain_message(const Json::exception& error) {
  std::string message = error.what();
  message.erase(0, message.find("] ") + 2);
  constexpr std::string_view lead = "parse error at ";
  if (message.starts_with(lead)) message.erase(0, lead.size());
  if (message.find("ill-formed UTF-8") != std::string::npos) {
    return message.substr(0, message.find(':')) + ": the text is not UTF-8; save the file as UTF-8";
  }
  return message.substr(0, message.find("; last read"));
}

bool ends_with_trailing_comma(std::string_view text) {
  return (text.ends_with(']') || text.ends_with('}')) &&
         trim(text.substr(0, text.size() - 1)).ends_with(',');
}

bool ends_with_decimal_comma(std::string_view text) {
  constexpr std::string_view digits = "0123456789";
  const std::size_t comma = text.find_last_not_of(digits);
  return comma != std::string_view::npos && comma > 0 && comma + 1 < text.size() &&
         text[comma] == ',' && digits.find(text[comma - 1]) != std::string_view::npos;
}

// Rejects syntax errors, repeated keys and deep nesting. It is a separate pass, since the library's
// callback parser takes quadratic time on long lists of objects.
class StructureCheck : public nlohmann::json_sax<Json> {
 public:
  StructureCheck(std::string_view text, std::string_view name, int max_depth)
      : text_(text), name_(name), max_depth_(max_depth), stream_(std::string(text)) {}

  void run() {
    Json::sax_parse(stream_, this, Json::input_format_t::json, /*strict=*/true,
                    /*ignore_comments=*/true);
  }

  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_object(std::size_t /*size*/) override { return open(); }
  bool start_array(std::size_t /*size*/) override { return open(); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& key) override {
    if (keys_.back().insert(key).second) return true;
    fail(fmt::format("the key \"{}\" appears twice in one object", excerpt(key)));
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    std::string message = plain_message(error);
    if (ends_with_trailing_comma(text_.substr(0, position))) {
      message = message.substr(0, message.find(':')) + ": remove the comma before this bracket";
    }
    if (ends_with_decimal_comma(text_.substr(0, position))) {
      message = message.substr(0, message.find(':')) + ": JSON needs a decimal point, not a comma";
    }
    throw InputError(fmt::format("{}: not valid JSON: {}", name_, message));
  }

 private:
  [[noreturn]] void fail(std::string_view complaint) const {
    const std::size_t read = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    const auto line = std::ranges::count(text_.substr(0, read), '\n') + 1;
    throw InputError(fmt::format("{}:{}: {}", name_, line, complaint));
  }

  bool open() {
    keys_.emplace_back();
    if (std::ssize(keys_) <= max_depth_) return true;
    fail(fmt::format("JSON nested more than {} levels deep, the limit json_depth", max_depth_));
  }

  bool close() {
    keys_.pop_back();
    return true;
  }

  std::string_view text_;
  std::string_view name_;
  int max_depth_;
  std::istringstream stream_;
  std::vector<std::set<std::string>> keys_;
};

}  // namespace

Json parse_json(std::string_view text, std::string_view name, const InputLimits& limits) {
  if (trim(text).empty()) throw InputError(fmt::format("{}: the file is empty", name));
  StructureCheck(text, name, limits.json_depth).run();
  return Json::parse(text, nullptr, /*allow_exceptions=*/true, /*ignore_comments=*/true);
}

Json with_plain_keys(Json value, std::string_view name) {
  if (value.is_array()) {
    for (Json& element : value) element = with_plain_keys(std::move(element), name);
  }
  if (!value.is_object()) return value;
  Json plain = Json::object();
  for (const auto& entry : value.items()) {
    const std::string key = lower_case(trim(entry.key()));
    if (plain.emplace(key, with_plain_keys(std::move(entry.value()), name)).second) continue;
    throw InputError(fmt::format("{}: the key \"{}\" appears twice in one object, in two spellings",
                                 name, excerpt(key)));
  }
  return plain;
}

std::string compact(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace bubblecover
