#!/usr/bin/env bash
# Builds, lints and tests. Use --target=NAME for one target and --description to list them.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
dotnet tool restore --verbosity quiet
exec dotnet cake build.cake "$@"
