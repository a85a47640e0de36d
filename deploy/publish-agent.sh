#!/usr/bin/env bash
# Builds the agent as one self-contained file for each platform that is named, or for the three usual ones.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/.."
(($# > 0)) || set -- win-x64 osx-arm64 linux-x64
work=$PWD/artifacts/agent-build

for platform in "$@"; do
  if [[ ! $platform =~ ^(win|osx|linux)-(x64|arm64)$ ]]; then
    echo "handlab: \"$platform\" is not a platform. Give win, osx or linux, then -x64 or -arm64." >&2
    exit 2
  fi
  extension=
  if [[ $platform == win-* ]]; then extension=.exe; fi
  mkdir -p "$work" "artifacts/agent/$platform"
  dotnet publish src/HandLab.Agent --configuration Release --runtime "$platform" --self-contained --artifacts-path "$work" --output "$work/$platform" \
    --disable-build-servers --verbosity quiet -p:PublishSingleFile=true -p:IncludeNativeLibrariesForSelfExtract=true -p:EnableCompressionInSingleFile=true -p:DebugType=embedded >&2
  mv "$work/$platform/HandLab.Agent$extension" "artifacts/agent/$platform/handlab-agent$extension"
  echo "$PWD/artifacts/agent/$platform/handlab-agent$extension"
done
