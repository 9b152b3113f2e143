#pragma once

#include <map>
#include <mutex>

#include "bubblecover/robot/model/enclosing_spheres.hpp"

namespace bubblecover::detail {

/// Encloses each distinct shape once, for one tolerance. It may be shared by threads.
class SphereCache {
 public:
  const EnclosingSpheres& get(const CollisionShape& shape, double tolerance,
                              const InputLimits& limits) {
    std::vector<double> key{static_cast<double>(shape.kind)};
    key.insert(key.end(), shape.half_size.begin(), shape.half_size.end());
    for (std::size_t i = 0; shape.triangles && i < shape.triangles->size(); ++i) {
      for (const Point<3>& corner : (*shape.triangles)[i])
        key.insert(key.end(), corner.begin(), corner.end());
    }
    const std::scoped_lock lock(mutex_);
    if (const auto known = fits_.find(key); known != fits_.end()) return known->second;
    return fits_.emplace(std::move(key), enclose_in_spheres(shape, tolerance, limits))
        .first->second;
  }

 private:
  std::mutex mutex_;
  std::map<std::vector<double>, EnclosingSpheres> fits_;
};

}  // namespace bubblecover::detail
