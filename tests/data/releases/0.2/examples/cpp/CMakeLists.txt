cmake_minimum_required(VERSION 3.22)
project(bubblecover_examples LANGUAGES CXX)

find_package(bubblecover 0.1 REQUIRED COMPONENTS pipeline)

add_executable(plan_once plan_once.cpp)
target_link_libraries(plan_once PRIVATE bubblecover::bubblecover)

add_executable(my_benchmark my_benchmark.cpp)
target_link_libraries(my_benchmark PRIVATE bubblecover::pipeline)
