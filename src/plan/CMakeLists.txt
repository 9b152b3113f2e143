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
target_sources(bubblecover PRIVATE
  joint/shortener.cpp
  joint/spaces.cpp
  joint/tree.cpp
  joint/two_trees.cpp)
