// Keeps track of the bytes that a read has yet to find, while they are handed up from parent to parent.
//
// Each edit on the way cuts what is wanted, so after a thousand versions a file is wanted in a thousand
// *fragments*, and moving each through every version would take a million steps. But most versions shift
// nearly all of them alike. So fragments are written down on a *sheet*, and what moves is a *strip* of the
// sheet, with one shift for all in it. An edit cuts one strip in two. When there are many, their fragments
// are copied to a new sheet, and are one strip again.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/segment/layout.hpp"

namespace stoa {

/// Bytes of a version, and where they go.
struct Fragment {
  Offset begin = 0;
  Offset end = 0;
  char* out = nullptr;
};

/// The fragments of one sheet that lie in a range of a version. It starts and ends within fragments.
struct Strip {
  VersionId version{};
  Offset begin = 0;
  Offset end = 0;
  Offset shift = 0;  ///< Add this to a position in the version, modulo 2^32, to get that on the sheet.
  std::uint32_t sheet = 0;
};

class WantedBytes {
 public:
  /// Forgets all else, and returns the strip of these fragments. They must be sorted and not overlap. There
  /// must be some, and none may be empty.
  Strip start(VersionId version, std::span<const Fragment> fragments);

  /// Returns the part of a strip up to `end`, less any unwanted bytes at its end, and leaves the rest.
  Strip cut(Strip& strip, Offset end) const;

  /// Calls `visit` with each fragment of a strip, as it lies in the strip's version.
  template <class Visit>
  void for_each(const Strip& strip, Visit visit) const {
    const ByteRange range{strip.begin + strip.shift, strip.end + strip.shift};
    const std::vector<Fragment>& sheet = sheets_[strip.sheet];
    for (auto next = std::ranges::upper_bound(sheet, range.begin, {}, &Fragment::end);
         next != sheet.end() && next->begin < range.end; ++next) {
      const Offset begin = std::max(next->begin, range.begin);
      visit(Fragment{begin - strip.shift, std::min(next->end, range.end) - strip.shift,
                     next->out + (begin - next->begin)});
    }
  }

  /// Joins the strips of one version if they have become many. `others` are all those of other versions.
  void tidy(std::vector<Strip>& strips, std::span<const Strip> others);

 private:
  std::vector<std::vector<Fragment>> sheets_;
  std::vector<Fragment> spare_;
  std::size_t left_apart_ = 0;  // So many strips overlapped others, when they were last joined.
};

}  // namespace stoa
