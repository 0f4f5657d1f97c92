#!/bin/sh
# Installs Debian's Chromium for the test of `explain --html`, unless the machine has a browser that the test can find.
set -eu

if [ -n "${CHROME_PATH:-}" ] || command -v chromium >/dev/null || command -v google-chrome >/dev/null; then exit 0; fi
if ! command -v apt-get >/dev/null; then
  echo "One test needs Chrome or Chromium. If it fails, install either, or set CHROME_PATH." >&2
  exit 0
fi

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}
as_root apt-get update -qq
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium
