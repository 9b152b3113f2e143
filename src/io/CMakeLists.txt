target_link_libraries(bubblecover PRIVATE Library::pugixml Library::yaml-cpp Library::zlib)
if(yaml-cpp_VERSION VERSION_LESS 0.7)
  target_compile_definitions(bubblecover PRIVATE BUBBLECOVER_OLD_YAML_CPP)
endif()

# glibc has iconv, but where GNU libiconv is installed, as with conda, its header comes first.
find_library(iconv_LIBRARY iconv)
if(iconv_LIBRARY)
  target_link_libraries(bubblecover PRIVATE "${iconv_LIBRARY}")
endif()

set(sources
  detail/isolated.cpp
  detail/lines.cpp
  detail/table_file.cpp
  detail/uri.cpp
  detail/xml.cpp
  detail/yaml.cpp
  file.cpp
  json.cpp
  json_cursor.cpp
  limits.cpp
  process.cpp
  table.cpp
  text.cpp)
target_sources(bubblecover PRIVATE ${sources})
bubblecover_compile_together(bubblecover io ${sources})
