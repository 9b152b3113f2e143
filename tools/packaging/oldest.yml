# For `tools/test-builds oldest`: the versions of conda-forge nearest to those in
# cmake/dependencies.txt. Debian 12 has an older Highway and CLI11 than these.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - binutils
  - gcc=11
  - gxx=11
  - sysroot_linux-64=2.17
  - cmake=3.22
  - make
  - python=3.10
  - assimp=5.2
  - boost-cpp
  - cli11=2.3.1
  - coin-or-clp=1.17.6
  - eigen=3.3
  - fmt=8.1
  - gmock
  - gtest=1.11
  - hdf5=1.10.6
  - jpeg=9
  - libhwy=1.1
  - liblzf
  - libmatio=1.5.21
  - libpng
  - nlohmann_json=3.10.2
  - octomap=1.9.5
  - ompl=1.5.2
  - openssl=1.1.1
  - pugixml=1.11
  - sleef=3.5.1
  - tbb-devel=2021.5
  - urdfdom=3
  - yaml-cpp=0.6
  - zlib
