#include "bubblecover/pipeline/config/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "bubblecover/io/text.hpp"

namespace bubblecover {
namespace {

// Values that are equal give the same text: keys are sorted, and 1 is 1.0.
nlohmann::json canonical(const Json& value) {
  if (value.is_number()) return value.get<double>() + 0.0;
  nlohmann::json same(value);
  if (value.is_object()) {
    for (const auto& item : value.items()) same[item.key()] = canonical(item.value());
  } else if (value.is_array()) {
    for (std::size_t i = 0; i < value.size(); ++i) same[i] = canonical(value[i]);
  }
  return same;
}

class Expansion {
 public:
  explicit Expansion(std::size_t limit) : limit_(limit) {}

  std::vector<Variant> expand(const JsonCursor& cursor, const std::string& key) const {
    const Json& value = cursor.value();
    if (!contains_sweep(value)) return {Variant{value}};
    if (is_sweep(value)) return choose(cursor, key);
    std::vector<Variant> product{Variant{Json(value.type())}};
    if (value.is_array()) {
      std::size_t index = 0;
      for (const JsonCursor& element : cursor.elements()) {
        multiply(product, index, element, fmt::format("{}[{}]", key, index));
        ++index;
      }
      return product;
    }
    for (const auto& [name, unused] : value.items()) {
      multiply(product, name, cursor.at(name),
               key.empty() ? name : fmt::format("{}.{}", key, name));
    }
    return product;
  }

 private:
  std::vector<Variant> choose(const JsonCursor& cursor, const std::string& key) const {
    if (cursor.value().size() > 1)
      cursor.fail(R"(has "sweep" beside other keys; it must stand alone)");
    const JsonCursor list = cursor.at("sweep");
    std::vector<Variant> all;
    // As text, since nlohmann-json before 3.11 orders lists wrongly in C++20.
    std::set<std::string> seen;
    for (const JsonCursor& choice : list.elements()) {
      for (Variant& variant : expand(choice, key)) {
        if (!seen.insert(canonical(variant.value).dump()).second) {
          list.fail(fmt::format("lists {} twice", excerpt(variant.value.dump())));
        }
        if (!key.empty()) variant.swept[key] = variant.value;
        all.push_back(std::move(variant));
      }
      check_size(cursor, all.size());
    }
    if (all.empty()) list.must("list at least one value");
    return all;
  }

  template <class Slot>
  void multiply(std::vector<Variant>& product, const Slot& slot, const JsonCursor& child,
                const std::string& key) const {
    const std::vector<Variant> factors = expand(child, key);
    check_size(child, product.size() * factors.size());
    std::vector<Variant> longer;
    for (const Variant& head : product) {
      for (const Variant& factor : factors) {
        Variant& both = longer.emplace_back(head);
        both.value[slot] = factor.value;
        both.swept.update(factor.swept);
      }
    }
    product = std::move(longer);
  }

  void check_size(const JsonCursor& cursor, std::size_t size) const {
    if (size <= limit_) return;
    cursor.fail(
        fmt::format("brings the sweep to {} combinations; limits.variants is {}", size, limit_));
  }

  std::size_t limit_;
};

}  // namespace

bool is_sweep(const Json& value) { return value.is_object() && value.contains("sweep"); }

bool contains_sweep(const Json& value) {
  return is_sweep(value) || (value.is_structured() && std::ranges::any_of(value, contains_sweep));
}

std::vector<Variant> expand_sweeps(const JsonCursor& cursor, std::size_t limit) {
  return Expansion(limit).expand(cursor, "");
}

Json fill_in_defaults(const Json& written, const std::vector<const Json*>& resolved) {
  if (is_sweep(written)) return written;
  const Json& first = *resolved.front();
  if (std::ranges::all_of(resolved, [&](const Json* other) { return *other == first; }))
    return first;
  if (!first.is_object() || !(written.is_object() || written.is_null())) return written;
  Json filled = written.is_null() ? Json::object() : written;
  for (const auto& [key, unused] : first.items()) {
    std::vector<const Json*> inner;
    for (const Json* variant : resolved) {
      if (variant->contains(key)) inner.push_back(&variant->at(key));
    }
    if (inner.size() < resolved.size()) continue;
    Json value = fill_in_defaults(filled.value(key, Json()), inner);
    if (!value.is_null()) filled[key] = std::move(value);
  }
  return filled;
}

}  // namespace bubblecover
