#!/usr/bin/env bash
# tools/check/viewer.sh [folder for screenshots]
source "$(dirname "$0")/common.sh"

npm install --silent --prefix "$scratch" playwright-core@1
NODE_PATH=$scratch/node_modules timeout 600 node tools/viewer/drive.js "${1:-$scratch}"
