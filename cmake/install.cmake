# A wheel takes only the components "library" and "extension".
include(CMakePackageConfigHelpers)
include(cmake/public_headers.cmake)

set(libraries bubblecover bubblecover_baseline bubblecover_stages bubblecover_pipeline)
# The program looks for it there, from its library.
set(data share/bubblecover)
set(package "${CMAKE_INSTALL_LIBDIR}/cmake/bubblecover")

# An installation may be moved, and may use libraries from a cluster's modules.
file(RELATIVE_PATH to_libraries "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set_target_properties(${libraries} PROPERTIES INSTALL_RPATH "$ORIGIN" INSTALL_RPATH_USE_LINK_PATH ON)
set_target_properties(bubblecover_program PROPERTIES
  INSTALL_RPATH "$ORIGIN/${to_libraries}" INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS ${libraries} EXPORT bubblecover
  LIBRARY COMPONENT library NAMELINK_COMPONENT development
  INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY configs DESTINATION ${data} COMPONENT library)

install(TARGETS bubblecover_program COMPONENT program)
install(DIRECTORY tools/python/bubblecover DESTINATION ${data}/python COMPONENT program
  PATTERN __pycache__ EXCLUDE)
install(FILES README.md CITATION.cff TYPE DOC COMPONENT program)
install(FILES LICENSE TYPE DOC RENAME copyright COMPONENT program)
install(DIRECTORY docs examples TYPE DOC COMPONENT program PATTERN __pycache__ EXCLUDE)

if(BUBBLECOVER_BUILD_PYTHON)
  set(module "${data}/python/bubblecover")
  if(SKBUILD)
    set(module .)
  endif()
  file(RELATIVE_PATH from_module "${CMAKE_INSTALL_PREFIX}/${module}" "${CMAKE_INSTALL_FULL_LIBDIR}")
  set_target_properties(bubblecover_extension PROPERTIES
    INSTALL_RPATH "$ORIGIN/${from_module}" INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS bubblecover_extension LIBRARY DESTINATION "${module}" COMPONENT extension)
endif()

# Python then finds the package if the prefix is ~/.local, a virtual environment, or Debian's /usr.
set(path_file "${PROJECT_BINARY_DIR}/bubblecover.pth")
file(WRITE "${path_file}" "../../../${data}/python\n")
if(BUBBLECOVER_BUILD_PYTHON)
  set(python "${Python_VERSION_MAJOR}.${Python_VERSION_MINOR}")
  install(FILES "${path_file}" DESTINATION "lib/python${python}/site-packages" COMPONENT site)
endif()
install(FILES "${path_file}" DESTINATION lib/python3/dist-packages COMPONENT debian_site
  EXCLUDE_FROM_ALL)

foreach(header ${public_headers})
  get_filename_component(folder ${header} DIRECTORY)
  string(REGEX REPLACE "^src/" "" folder ${folder})
  install(FILES ${header} DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/bubblecover/${folder}"
    COMPONENT development)
endforeach()
set(forwarding "${PROJECT_BINARY_DIR}/include/forwarding")
foreach(move ${moved_headers})
  string(REGEX MATCH "(.*)=(.*)" _ ${move})
  file(CONFIGURE OUTPUT "${forwarding}/bubblecover/${CMAKE_MATCH_1}"
    CONTENT "#pragma once\n\n#include \"bubblecover/${CMAKE_MATCH_2}\"\n")
endforeach()
# For projects that use add_subdirectory.
target_include_directories(bubblecover INTERFACE "$<BUILD_INTERFACE:${forwarding}>")
install(DIRECTORY "${forwarding}/" TYPE INCLUDE COMPONENT development)
install(EXPORT bubblecover NAMESPACE bubblecover:: FILE bubblecover-targets.cmake
  DESTINATION "${package}" COMPONENT development)
write_basic_package_version_file(bubblecover-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_file(cmake/bubblecover-config.cmake.in bubblecover-config.cmake @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/bubblecover-config.cmake"
  "${PROJECT_BINARY_DIR}/bubblecover-config-version.cmake"
  DESTINATION "${package}" COMPONENT development)

# The build folder has the same layout, by links.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/${data}")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/configs" "${PROJECT_BINARY_DIR}/${data}/configs" SYMBOLIC)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The bubblecover contributors")
  set(CPACK_PACKAGE_DESCRIPTION
    "The program that runs planning experiments and draws their reports, with its C++ library.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  foreach(component library program development extension debian_site)
    list(APPEND CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR}" bubblecover ${component} /)
  endforeach()
  set(interpreter "python3 (>= ${least_Python})")
  if(BUBBLECOVER_BUILD_PYTHON)
    # The extension loads in the version of Python that it was built for, and no other.
    set(interpreter "python3 (>= ${python}~), python3 (<< ${python}.999)")
  endif()
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "${interpreter}, python3-h5py, python3-matplotlib, python3-numpy, python3-pandas, python3-plotly, python3-scipy")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS nlohmann-json3-dev)
  include(CPack)
endif()
