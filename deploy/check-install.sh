#!/usr/bin/env bash
# Installs the last commit each way that a clinic can, outside this checkout, and uses each installation.
# Usage: check-install.sh VIDEO, where VIDEO shows a bare hand.
set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
video=$(readlink -f "${1:?Give a video of a bare hand.}")
# shellcheck source=deploy/system-packages.sh
source "$root/deploy/system-packages.sh"
require dotnet curl

work=$(mktemp -d)
server=
stop_server() {
  if [[ -n $server ]] && kill "$server" 2>/dev/null; then wait "$server" || true; fi
  server=
}
trap 'stop_server; rm -rf "$work"' EXIT
cd "$work"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# use NAME COMMAND...
use() {
  local name=$1 url password asset patient
  shift
  "$@" analyze hand "$video" --side right --out "$name.csv"
  awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == "index_pip_deg") column = i } NR > 1 && $column != "" { seen++ } END { exit !(column && seen) }' "$name.csv" || fail "$name tracked no hand"

  "$@" demo --urls http://127.0.0.1:0 --data "$name-data" >"$name.log" &
  server=$!
  for _ in {1..120}; do grep -q Password "$name.log" || sleep 1; done
  url=$(sed -n 's/.*ready at \(.*\)\/$/\1/p' "$name.log")
  password=$(awk '/Password/ { print $2 }' "$name.log")
  get() { curl --silent --fail --noproxy '*' --cookie "$name.cookies" --cookie-jar "$name.cookies" "$url/$1" "${@:2}"; }
  get api/v1/sign-in --header 'Content-Type: application/json' --data "{\"userName\":\"demo\",\"password\":\"$password\"}" || fail "$name: signing in"
  patient=$(get api/v1/patients | cut -d'"' -f6)
  for asset in patients assets/site.css assets/live.js _framework/blazor.web.js "api/v1/patients/$patient/report.pdf"; do
    (($(get "$asset" | wc -c) > 1000)) || fail "$name does not serve $asset"
  done
  stop_server
  echo "$name: the demo and analyze hand work"
}

git clone --quiet "file://$root" clone
use clone clone/handlab

dotnet publish clone/src/HandLab.Cli --configuration Release --no-build --output published >build.log || fail "$(cat build.log)"
dotnet pack clone/src/HandLab.Cli --configuration Release --no-build --output packages >build.log || fail "$(cat build.log)"
dotnet tool install HandLab --tool-path tool --source packages >build.log || fail "$(cat build.log)"

# Neither may lean on the checkout that built it.
rm -rf clone
use published dotnet published/HandLab.Cli.dll
use tool tool/handlab
