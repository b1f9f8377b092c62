#!/bin/sh
# with_new_git.sh PROGRAM ARGUMENT...: runs a test program with the git in the folder STOA_NEW_GIT first in PATH.
set -eu
: "${STOA_NEW_GIT:?run this test through ./dev test --all}"

# The tests check that this is the version that they, and git-stoa, really run.
STOA_GIT_VERSION=$("$STOA_NEW_GIT/git" version)
echo "$STOA_GIT_VERSION"
export STOA_GIT_VERSION PATH="$STOA_NEW_GIT:$PATH"
exec "$@"
