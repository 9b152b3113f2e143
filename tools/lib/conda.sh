# shellcheck shell=bash
# Makes conda environments with whichever tool the user has.

# Prints the path of a conda tool, or fails. The tools are often shell functions, which a script
# does not inherit, so MAMBA_EXE and CONDA_EXE are tried too.
conda_tool() {
  local tool
  for tool in micromamba "${MAMBA_EXE:-}" mamba conda "${CONDA_EXE:-}"; do
    if [[ -n "$tool" ]] && type -P "$tool"; then return; fi
  done
  return 1
}

# Usage: make_environment FOLDER FILE. The environment is recreated if FILE has changed.
make_environment() {
  local folder="$1" file="$2" tool
  if [[ "$(cat "$folder/made-from.yml" 2>/dev/null)" == "$(cat "$file")" ]]; then return; fi
  if ! tool="$(conda_tool)"; then
    echo "This needs micromamba, mamba or conda. $how_to_get_conda" >&2
    exit 1
  fi
  echo "Making ${folder#"$PWD/"} from conda-forge with $tool" >&2
  rm -rf "$folder"
  CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true \
    "$tool" env create --quiet --prefix "$folder" --file "$file" >&2
  cp "$file" "$folder/made-from.yml"
}

# Usage: use_environment FOLDER. Prints shell commands that select this environment for building,
# and that clear the search paths and flags set by environment modules or other environments.
use_environment() {
  echo 'unset CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH LD_LIBRARY_PATH HDF5_ROOT'
  echo 'unset CFLAGS CXXFLAGS CPPFLAGS LDFLAGS PYTHONHOME'
  printf 'export PATH=%q:"%s"\n' "$1/bin" "\$PATH"
  printf 'export %s=%q\n' CC "$1/bin/gcc" CXX "$1/bin/g++" CMAKE_PREFIX_PATH "$1" \
    PKG_CONFIG_PATH "$1/lib/pkgconfig:$1/share/pkgconfig"
}

how_to_get_conda="micromamba is one file and needs no root:
https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html"
