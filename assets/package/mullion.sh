#!/bin/sh
# The `mullion` command of a package. The app's own executable runs the command line, so no Node need be installed.
folder=$(dirname "$(readlink -f "$0")")
# Electron removes these two, and the shells in the app get them back.
export MULLION_KEPT_NODE_OPTIONS="$NODE_OPTIONS" MULLION_KEPT_NODE_EXTRA_CA_CERTS="$NODE_EXTRA_CA_CERTS"
unset NODE_OPTIONS
ELECTRON_RUN_AS_NODE=1 exec "$folder/@EXECUTABLE@" "$folder/@RESOURCES@/app.asar/dist/cli.cjs" "$@"
