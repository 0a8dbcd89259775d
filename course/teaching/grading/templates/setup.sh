#!/usr/bin/env bash
# Gradescope runs this once, as root, from /autograder/source.
set -euo pipefail
source=$(cd "$(dirname "$0")" && pwd)
root=$(dirname "$source")
export DEBIAN_FRONTEND=noninteractive

apt-get update -qq
apt-get install -y -qq python3 python3-venv bubblewrap
python=/usr/bin/python3
if ! "$python" -c "import sys; sys.exit(sys.version_info < (3, 11))"; then
    apt-get install -y -qq python3.11 python3.11-venv
    python=/usr/bin/python3.11
fi
"$python" -m venv "$root/venv"
"$root/venv/bin/pip" install --quiet --no-cache-dir -r "$source/requirements.txt"

# Student code needs the library, and must not read the folder with the solution.
cp -r "$source/library" "$root/"
"$root/venv/bin/python" -m compileall -q "$root/library"
"$root/venv/bin/python" -c "import matplotlib.font_manager"
chmod -R a+rX "$root/library" "$root/venv"
