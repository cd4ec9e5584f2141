#!/bin/sh
# Builds both programs, and bundles them for this system. Usage, from the project's root: package.sh BUILD_FOLDER
set -eu

case $(uname -s) in
Linux) system=linux ending="" ;;
Darwin) system=macos ending="" ;;
*) system=windows ending=.exe ;;
esac
cargo build --locked --release -p tailproof-app -p tailproof-cli

staged=installers/staged command=$1/release/tailproof$ending
rm -rf $staged
mkdir -p $staged
# The bundler looks for a second program under its target's name, and installs it beside the first.
cp "$command" "$staged/tailproof-$(rustc --print host-tuple)$ending"
for shell in bash zsh fish; do "$command" completions $shell >$staged/completions.$shell; done
"$command" man-pages --out $staged/man
gzip -9n $staged/man/*
mkdir $staged/doc
cp -R README.md LICENSE-MIT LICENSE-APACHE docs $staged/doc

installers/node_modules/.bin/tauri bundle --ci --config installers/bundle.json --config installers/$system.json
