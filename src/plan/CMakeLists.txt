target_sources(bubblecover PRIVATE bubble_method.cpp plan.cpp polyline.cpp)
