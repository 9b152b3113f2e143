#pragma once

#include <memory>
#include <typeinfo>
#include <utility>
#include <vector>

namespace bubblecover {

/// What planners keep from one trial to the next on one thread, so as not to allocate it again.
class ThreadMemory {
 public:
  /// The one object of this type, which the first call makes.
  template <class Kept>
  Kept& get() {
    for (const auto& [type, kept] : objects_) {
      if (*type == typeid(Kept)) return *static_cast<Kept*>(kept.get());
    }
    const auto made = std::make_shared<Kept>();
    objects_.emplace_back(&typeid(Kept), made);
    return *made;
  }

 private:
  std::vector<std::pair<const std::type_info*, std::shared_ptr<void>>> objects_;
};

}  // namespace bubblecover
