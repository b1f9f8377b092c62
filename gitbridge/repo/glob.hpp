#pragma once

#include <bitset>
#include <string_view>
#include <vector>

namespace stoa::git {

/// A pattern with git's wildcards: `*`, `?`, `[…]` and `\`. It compares bytes, and knows case only in ASCII.
/// As in git, a malformed pattern matches nothing.
class Glob {
 public:
  struct Options {
    bool by_folders = false;  ///< No wildcard matches a slash, but for `**` as a whole part of the path.
    bool ignore_case = false;
  };

  Glob(std::string_view pattern, Options options);

  /// Returns whether all of `text` matches. The cost is at most the product of the two sizes.
  bool matches(std::string_view text) const;

 private:
  enum class Count {
    one,
    any,
    whole_folders,  ///< None, or any that end in a slash.
  };

  struct Item {
    std::bitset<256> bytes;
    Count count = Count::one;
  };

  std::vector<Item> items_;
};

}  // namespace stoa::git
