# shellcheck shell=bash
# Fresh Debian chroots in build/roots, for tools/test-builds. They need root.

# Usage: make_root NAME SUITE. Sets `root`. The checkout's files are in its /work/bubblecover.
make_root() {
  if ((EUID != 0)); then
    echo "The build $1 runs in a chroot, which needs root." >&2
    exit 1
  fi
  local pristine="$PWD/build/roots/$2"
  root="$PWD/build/roots/$1"
  if [[ ! -e "$pristine" ]]; then
    command -v debootstrap >/dev/null || { apt_get update && apt_get install debootstrap; } >&2
    rm -rf "$pristine.partial"
    mkdir -p "$pristine.partial"
    debootstrap --variant=minbase "$2" "$pristine.partial" >/dev/null
    mv "$pristine.partial" "$pristine"
  fi
  rm -rf --one-file-system "$root"
  cp -a "$pristine" "$root"
  # A site's proxy or mirror may need the host's names and certificates.
  cp /etc/hosts /etc/resolv.conf "$root/etc"
  cp /etc/ssl/certs/ca-certificates.crt "$root/etc/host-certificates.crt"
  mkdir -p "$root"/{cache,data} "$PWD/build/roots/cache-$1"
  copy_checkout "$root/work/bubblecover"
}

copy_checkout() {
  mkdir -p "$1"
  git ls-files --cached --others --exclude-standard -z |
    tar --create --null --files-from=- --ignore-failed-read | tar --extract --directory "$1"
}

# Usage: in_root USER SCRIPT. It runs in /work/bubblecover. Downloads and the compiler's cache are
# kept from one run to the next.
in_root() {
  local variables=(PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin LANG=C.UTF-8
    "HOME=$(chroot "$root" getent passwd "$1" | cut -d: -f6)"
    CCACHE_DIR=/cache/ccache PIP_CACHE_DIR=/cache/pip CONDA_PKGS_DIRS=/cache/conda
    {PIP_CERT,SSL_CERT_FILE,CONDA_SSL_VERIFY,MAMBA_SSL_VERIFY}"=/etc/host-certificates.crt") name
  for name in {http,https,no}_proxy PIP_INDEX_URL CMAKE_BUILD_PARALLEL_LEVEL; do
    if [[ -n "${!name:-}" ]]; then variables+=("$name=${!name}"); fi
  done
  if [[ -n "${BUBBLECOVER_DATA:-}" ]]; then variables+=(BUBBLECOVER_DATA=/data); fi
  # The mounts are in their own namespace, so they go away even if the script fails.
  # shellcheck disable=SC2016
  unshare --mount --pid --fork --kill-child bash -ec '
    root="$1" user="$2" && shift 2
    mount -t proc proc "$root/proc"
    mount --rbind /dev "$root/dev"
    mount --rbind /sys "$root/sys"
    mount --bind "$(dirname "$root")/cache-$(basename "$root")" "$root/cache"
    if [[ -n "${BUBBLECOVER_DATA:-}" ]]; then mount --bind -o ro "$BUBBLECOVER_DATA" "$root/data"; fi
    chroot "$root" chown "$user" /cache
    chroot --userspec="$user" "$root" env -i --chdir=/work/bubblecover "$@"' \
    - "$root" "$1" "${variables[@]}" bash -ec "$2"
}

add_ordinary_user() {
  chroot "$root" useradd --create-home researcher
  chroot "$root" chown -R researcher /work
}
