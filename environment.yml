# The compiler and the libraries from conda-forge, for machines without root. tools/setup makes this
# environment in build/env. The least versions are in cmake/dependencies.txt.
name: bubblecover
channels:
  - conda-forge
  - nodefaults
dependencies:
  - binutils
  - c-compiler
  - cxx-compiler
  - ccache
  - cmake
  - make
  - ninja
  - python
  - pip
  - assimp
  - cli11
  - coin-or-clp
  - eigen
  - fmt
  - hdf5
  - libboost-devel  # for OMPL's headers
  - libhwy
  - libjpeg-turbo
  - liblzf
  - libmatio
  - libpng
  - nlohmann_json
  - octomap
  - ompl
  - openssl
  - pugixml
  - sleef
  - tbb-devel
  - urdfdom
  - yaml-cpp
  - zlib
  # For the tests, the benchmarks and the linters.
  - benchmark
  - gmock
  - gtest
  - nanoflann
  - shellcheck
