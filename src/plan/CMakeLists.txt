target_sources(bubblecover PRIVATE
  bubble_method.cpp
  current_flight.cpp
  joint_method.cpp
  joint_planner.cpp
  optimize_path.cpp
  plan.cpp
  polyline.cpp
  replanning.cpp
  widening.cpp)
