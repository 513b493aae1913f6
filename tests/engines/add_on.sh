#!/usr/bin/env bash
# Installs the add-on in a Blender that has no settings, and runs its tests there. Arguments go to unittest.
# ADD_ON and SUPPLE may name another zip file and another program.
set -euo pipefail

here=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
export ADD_ON=${ADD_ON:-$here/../../build/share/supple/supple_blender.zip}
export SUPPLE=${SUPPLE:-$here/../../build/supple}
HOME=$(mktemp --directory)
trap 'rm -rf "$HOME"' EXIT
export HOME XDG_CONFIG_HOME=$HOME/.config PYTHONDONTWRITEBYTECODE=1

blender --background --factory-startup --python-exit-code 1 --python "$here/add_on/main.py" -- "$@" >/dev/null
if (($# == 0)); then
    xvfb-run --auto-servernum blender --factory-startup --enable-event-simulate --python "$here/add_on/in_window.py" >/dev/null
fi
