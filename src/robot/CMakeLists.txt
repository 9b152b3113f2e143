target_sources(bubblecover PRIVATE
  arm_clearance.cpp
  joined_query.cpp
  lipschitz_field.cpp
  planar_arm.cpp)

add_subdirectory(model)
