// Puts tags into the order of their releases, and tells of any of them as ranges.
//
// The tags of one package are a *family*: `api@1.1.0` and `api@1.2.0`, or `v0.7.0` and `0.8.0`. A range lies
// within one family, and holds every tag of it from its first to its last.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace stoa::git {

struct ReleaseRange {
  std::string first;
  std::string last;
  std::size_t tags = 1;  ///< It holds this many, with both ends.
};

class Releases {
 public:
  /// `names` are those of all tags, without refs/tags/.
  explicit Releases(std::vector<std::string> names);

  /// Returns the fewest ranges that hold just the tags with these places in `names`. They come by family,
  /// the largest first, and then by version.
  std::vector<ReleaseRange> ranges_of(std::span<const std::uint32_t> tags) const;

 private:
  std::vector<std::string> names_;  // They are in the order of the releases.
  std::vector<bool> starts_family_;
  std::vector<std::uint32_t> ranks_;  // Each is the place in `names_` of a name as it was given.
};

}  // namespace stoa::git
