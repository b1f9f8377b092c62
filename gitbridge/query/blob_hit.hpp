#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "engine/search/search.hpp"
#include "gitbridge/query/results.hpp"
#include "gitbridge/text/encoding.hpp"

namespace stoa::git {

/// A match in a blob. The numbers count the blob's own bytes, and the finding shows it in UTF-8.
struct BlobHit {
  Offset offset = 0;
  Offset length = 0;
  std::uint32_t line = 0;  ///< From 0.
  Offset excerpt_offset = 0;
  std::shared_ptr<const Finding> finding;

  Occurrence occurrence() const;
};
using BlobHits = std::vector<BlobHit>;

/// For hits on lines that are valid UTF-8.
BlobHits as_they_are(std::vector<Hit>&& hits);

/// Which readings of a blob in another encoding count.
struct Readings {
  bool bytes = false;
  bool decoded = false;
  /// Whether matches may overlap. If not, the readings compete, and the one that fits a line wins.
  bool overlapping = false;
  /// Whether the encoding is only a guess, which lines that are valid UTF-8 overrule.
  bool guessed = false;
};

/// The hits in a whole blob that is not UTF-8.
BlobHits hits_in_foreign(std::string_view blob, const Encoding& encoding, const Matcher& matcher,
                         Readings readings);

/// All lines of a blob, as UTF-8. A line that is valid UTF-8 already stays so if `mixed`.
std::vector<TextLine> lines_in(std::string_view blob, const Encoding* encoding, bool mixed);

}  // namespace stoa::git
