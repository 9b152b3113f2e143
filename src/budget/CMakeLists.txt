target_sources(bubblecover PRIVATE interrupt.cpp)
