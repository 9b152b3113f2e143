# shellcheck shell=bash
# Gives a script in the checkout's root the compiler and the libraries that tools/setup chose.
# shellcheck source=/dev/null
if [[ -e build/variables.sh ]]; then source build/variables.sh; fi
