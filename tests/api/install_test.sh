#!/usr/bin/env bash
# Installs the build in the folder given, moves the result, and uses the program and the library from there.
set -euo pipefail
trap 'echo "failed at line $LINENO: $BASH_COMMAND" >&2' ERR

scratch=$(mktemp --directory)
trap 'rm -rf "$scratch"' EXIT
cmake --install "$1" --prefix "$scratch/first" >/dev/null
prefix="$scratch/moved away"
mv "$scratch/first" "$prefix"
cd "$scratch"

env --unset=DISPLAY "$prefix/bin/supple" run "$prefix/share/supple/scenes/turtle.json" --seconds 0.1 \
    --set bodies.0.model.quality=draft --size 64x48 --image turtle.png --report report.json
grep --quiet '"converged": true' report.json
test -s turtle.png

desktop-file-validate "$prefix/share/applications/supple.desktop"
test -s "$prefix/share/icons/hicolor/scalable/apps/supple.svg"
test -s "$prefix/share/supple/scene.schema.json"
test -s "$prefix/share/supple/supple_blender.zip"
test -x "$prefix/libexec/supple/supple_mesh_reader"
gunzip --to-stdout "$prefix/share/man/man1/supple.1.gz" | tr --delete "\\\\" >manual
for flag in $("$prefix/bin/supple" run --help | grep --only-matching '^  --[a-z-]*'); do
    grep --quiet -- "^\.B $flag" manual
done

cmake -S "$prefix/share/doc/libsupple-dev/example" -B example -G Ninja -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build example
example/lift "$prefix/share/supple/models/turtle.obj" | tee heights
awk '$1 == "1" { lifted = $3 } $1 == "2" { landed = $3 } END { exit !(lifted > 0.5 && landed > 0 && landed < 0.4) }' heights
