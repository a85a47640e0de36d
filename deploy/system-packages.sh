# shellcheck shell=bash
# "require NEED..." makes sure that the system has what each need takes: it installs the Debian or Ubuntu packages when it
# may, and otherwise prints the one command that does.

has() { command -v "$1" >/dev/null; }

has_libraries() {
  local known library
  known=$(PATH=$PATH:/sbin:/usr/sbin ldconfig -p 2>/dev/null) || return 0
  for library in "$@"; do [[ $known == *"$library "* ]] || return 1; done
}

is_ubuntu() { grep -qs '^ID=ubuntu' /etc/os-release; }

# Prints the packages that a need still lacks.
missing_packages() {
  case $1 in
    opencv) has_libraries libgtk-3.so.0 libdrm.so.2 libatomic.so.1 libfreetype.so.6 libharfbuzz.so.0 || echo libgtk-3-0 libdrm2 libatomic1 libfreetype6 libharfbuzz0b ;;
    postgres) compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || has initdb || echo postgresql ;;
    node) has npm || echo nodejs npm ca-certificates ;;
    openni) has_libraries libOpenNI2.so.0 || echo libopenni2-0 ;;
    curl) has curl || echo curl ;;
    socat) has socat || echo socat ;;
    redis) has redis-server || echo redis-server ;;
    cc) { has cc && [[ -e /usr/include/linux/videodev2.h ]]; } || echo gcc libc6-dev ;;
    shellcheck) has shellcheck || echo shellcheck ;;
    # Ubuntu packages Chromium only as a snap, so there the tests fetch Playwright's own.
    chromium) [[ -n ${HANDLAB_CHROMIUM:-} ]] || has chromium || has google-chrome || is_ubuntu || echo chromium ;;
  esac
}

require() {
  local need packages=() found as_root=()
  for need in "$@"; do
    if [[ $need == dotnet ]] && ! has dotnet; then
      echo "handlab: the .NET 10 SDK is not installed. Get it from https://dot.net, then run this again." >&2
      exit 2
    fi
    if [[ $need == node ]] && has node && (($(node --print 'parseInt(process.versions.node)') < 18)); then
      echo "handlab: Node.js $(node --version) is too old. Install version 18.18 or later from https://nodejs.org, then run this again." >&2
      exit 2
    fi
    read -ra found <<<"$(missing_packages "$need")"
    packages+=("${found[@]}")
  done
  ((${#packages[@]} > 0)) || return 0

  if ((EUID != 0)); then as_root=(sudo --non-interactive); fi
  if has apt-get && "${as_root[@]}" true 2>/dev/null; then
    echo "Installing system packages: ${packages[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 </dev/null || true
    if "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}" >&2 </dev/null; then return 0; fi
  fi
  printf 'handlab: some system packages are missing. Install them with this command, then run this again:\n  sudo sh -c "apt-get update && apt-get install -y --no-install-recommends %s"\n' "${packages[*]}" >&2
  exit 2
}
