#!/bin/sh
# Installs the Debian or Ubuntu packages that are missing. Usage: setup.sh build|test
set -eu

build="build-essential pkg-config openssl libwebkit2gtk-4.1-dev libgtk-3-dev librsvg2-dev"
tests="xvfb xauth xdotool dbus gnome-keyring fonts-dejavu-core sqlite3 unzip python3-venv libssl-dev chromium poppler-utils"
tests="$tests postgresql shellcheck time"

for tool in cargo npm; do
    command -v "$tool" >/dev/null || {
        echo "$tool is missing. Install Rust 1.95 or later, and Node.js 20.19 or later." >&2
        exit 2
    }
done
if ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu, so nothing was installed. docs/installing.md lists what the build needs." >&2
    exit 0
fi

wanted=$build
[ "$1" = build ] || wanted="$build $tests"
missing=""
for package in $wanted; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing="$missing $package"
done
needs_driver=false
[ "$1" = build ] || command -v WebKitWebDriver >/dev/null || needs_driver=true
[ -n "$missing" ] || $needs_driver || exit 0

as_root=""
[ "$(id -u)" = 0 ] || as_root=sudo
$as_root apt-get update
if $needs_driver; then
    # The driver's package has a new name in recent releases. Older ones may know that name and have no such package.
    driver=webkit2gtk-driver
    if apt-get install --simulate webkitgtk-webdriver >/dev/null 2>&1; then driver=webkitgtk-webdriver; fi
    missing="$missing $driver"
fi
echo "Installing:$missing"
# shellcheck disable=SC2086 # The list is meant to be split.
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends $missing
