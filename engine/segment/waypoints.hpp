// Chooses versions whose whole texts are worth keeping, because many walks up a chain of parents pass through
// them.
//
// Reading a few lines of each of a file's thousand versions takes half a million steps if each walk goes on
// to the version that wrote the lines. A walk ends at a text that is kept, so with one in every few dozen
// versions it takes twenty thousand. A version becomes such a *waypoint* once the steps beyond it have cost
// as much as reading it would.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "base/ids.hpp"
#include "engine/tunables.hpp"

namespace stoa {

class Waypoints {
 public:
  void begin_walk() {
    passed_.clear();
    steps_ = 0;
  }

  /// Takes note of one step. The versions of a file have neighbouring ids, so a candidate is one that is
  /// entered from another block of ids.
  void step(VersionId from, VersionId to) {
    ++steps_;
    if (raw(from) / tunables::versions_per_waypoint != raw(to) / tunables::versions_per_waypoint)
      passed_.push_back({to, steps_});
  }

  /// Returns the versions of this walk that have become waypoints, the oldest first. `size` is about theirs.
  std::vector<VersionId> end_walk(Offset size) {
    std::vector<VersionId> chosen;
    for (auto passed = passed_.rbegin(); passed != passed_.rend(); ++passed) {
      std::uint64_t& wasted = wasted_steps_[passed->version];
      wasted += steps_ - passed->step;
      if (wasted < tunables::least_steps_for_waypoint + size / tunables::waypoint_bytes_per_step) continue;
      chosen.push_back(passed->version);
      wasted = 0;
    }
    return chosen;
  }

 private:
  struct Passed {
    VersionId version{};
    std::uint32_t step = 0;
  };

  std::vector<Passed> passed_;
  std::uint32_t steps_ = 0;
  std::unordered_map<VersionId, std::uint64_t> wasted_steps_;
};

}  // namespace stoa
