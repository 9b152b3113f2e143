target_sources(bubblecover PRIVATE bubble_method.cpp joint_method.cpp joint_planner.cpp plan.cpp polyline.cpp)
