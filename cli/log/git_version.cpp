#include "cli/log/git_version.hpp"

#include <climits>
#include <cstdio>
#include <string>

#include "gitbridge/repo/process.hpp"

namespace stoa::cli {
namespace {

/// The releases whose behaviour a git may have, each as 100 times its first number plus its second.
struct Releases {
  int oldest = 0;
  int newest = INT_MAX;
};

Releases releases_of_git() {
  const std::string version = git::run_git({"version"}).output;
  int first = 0;
  int second = 0;
  if (std::sscanf(version.c_str(), "git version %3d.%2d", &first, &second) != 2) return {};
  // A build from between two releases is called 2.55.0.123.gabcdef or 2.55.GIT, and may behave like the next.
  const bool is_between =
      version.find(".g") != std::string::npos || version.find(".GIT") != std::string::npos;
  const int release = 100 * first + second;
  return {release, is_between ? release + 1 : release};
}

}  // namespace

bool git_may_follow_by_commit() { return releases_of_git().newest >= 256; }

bool git_may_ignore_paths_without_walk() {
  const Releases releases = releases_of_git();
  return releases.oldest <= 255 && releases.newest >= 255;
}

}  // namespace stoa::cli
