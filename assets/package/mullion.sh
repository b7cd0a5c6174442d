#!/bin/sh
# The `mullion` command of a package. The app's own executable runs the command line, so no Node need be installed.
folder=$(dirname "$(readlink -f "$0")")
ELECTRON_RUN_AS_NODE=1 exec "$folder/@EXECUTABLE@" "$folder/@RESOURCES@/app.asar/dist/cli.cjs" "$@"
