#pragma once

#include <map>
#include <string>

#include "bubblecover/io/json.hpp"

namespace bubblecover {

/// A memoisation table: `get` calls `make` only once for each key.
template <class Value>
class Memo {
 public:
  template <class Make>
  const Value& get(const Json& key, Make make) {
    const std::string text = compact(key);
    const auto found = values_.find(text);
    return found != values_.end() ? found->second : values_.emplace(text, make()).first->second;
  }

  std::size_t size() const { return values_.size(); }

 private:
  std::map<std::string, Value> values_;
};

}  // namespace bubblecover
