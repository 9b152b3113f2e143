target_sources(bubblecover PRIVATE budget_tracker.cpp interrupt.cpp)
