# shellcheck shell=bash
# Helpers for apt. A NEED is a required package, given as NAME or NAME=MINIMUM_VERSION.

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# Usage: is_new_enough VERSION NEED
is_new_enough() {
  if [[ -z "$1" || "$1" == "(none)" ]]; then return 1; fi
  # The epoch, as in 4:12.2.0, is not part of the library's own version.
  [[ "$2" != *=* ]] || dpkg --compare-versions "${1#*:}" ge "${2#*=}"
}

# Prints the needs that are not installed, or too old.
apt_unmet() {
  local need status version
  for need in "$@"; do
    read -r status version < <(dpkg-query -W -f '${db:Status-Status} ${Version}\n' "${need%=*}" \
      2>/dev/null) || true
    if [[ "$status" != installed ]] || ! is_new_enough "$version" "$need"; then echo "$need"; fi
  done
}

# Prints the needs that apt's package lists cannot meet.
apt_unavailable() {
  local need version
  for need in "$@"; do
    version="$(LC_ALL=C apt-cache policy "${need%=*}" | awk '$1 == "Candidate:" { print $2; exit }')"
    is_new_enough "$version" "$need" || echo "$need"
  done
}

# On a cluster, an unauthorised sudo is reported to the administrators. `sudo -l` is not reported,
# and -n never asks for a password.
may_be_sudoer() {
  command -v sudo >/dev/null || return 1
  [[ " $(id -Gn) " =~ \ (sudo|wheel|admin)\  ]] || sudo -n -l >/dev/null 2>&1
}

has_passwordless_root() { ((EUID == 0)) || { may_be_sudoer && sudo -n true 2>/dev/null; }; }

apt_get() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o Dpkg::Use-Pty=0 "$@")
  if ((EUID == 0)); then "${command[@]}"; else sudo "${command[@]}"; fi
}
