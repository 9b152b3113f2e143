set(sources
  objective.cpp
  options.cpp
  rate_limits.cpp
  rounded_path.cpp
  time_scaling.cpp
  timed_trajectory.cpp
  uniform_spline.cpp)
target_sources(bubblecover PRIVATE ${sources})
bubblecover_compile_together(bubblecover robot_trajectory ${sources})
