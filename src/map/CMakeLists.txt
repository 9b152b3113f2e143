target_link_libraries(bubblecover PRIVATE PkgConfig::libpng PkgConfig::liblzf PkgConfig::yaml-cpp)

bubblecover_link_optional(bubblecover assimp)
bubblecover_link_optional(bubblecover octomap)

file(GLOB geometry CONFIGURE_DEPENDS *.cpp detail/*.cpp)
file(GLOB readers CONFIGURE_DEPENDS detail/readers/*.cpp)
target_sources(bubblecover PRIVATE ${geometry} ${readers})
bubblecover_compile_together(bubblecover map ${geometry})
bubblecover_compile_together(bubblecover readers ${readers})
