// Which stretches of a given text stand in the indexed versions, and who holds each first.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include <stoa/search.hpp>

namespace stoa {

/// A part of the traced text that some holder has, and that cannot be made longer at either end.
struct CommonStretch {
  Offset begin = 0;  ///< This and `end` count in the traced text.
  Offset end = 0;
  std::uint32_t holder = 0;
  /// It starts `skipped` bytes after `passage_offset` in the holder's text, counting a CRLF as one.
  Offset passage_offset = 0;
  Offset skipped = 0;

  /// Returns where the stretch starts in the text of its holder.
  Offset offset_in(std::string_view holders_text) const;
};

class TracedText;

/// A *holder* is any number by which the caller knows a text. LF and CRLF count as the same line break.
class Tracer {
 public:
  /// Returns whether the first holder goes before the second.
  using Preference = std::function<bool(std::uint32_t, std::uint32_t)>;
  /// A text that does not count has no holder.
  using Holder = std::optional<std::uint32_t>;
  enum class Stretches { all, beyond_ascii };

  /// Finds stretches of at least `shortest` bytes. Throws Error (usage) if that is below 2. The searcher must
  /// outlive it.
  Tracer(Searcher& searcher, std::string_view text, Offset shortest, Preference prefers);
  Tracer(const Tracer&) = delete;
  Tracer& operator=(const Tracer&) = delete;
  ~Tracer();

  /// Goes through the segments, and asks for the holder of each version that has a stretch, at most twice.
  void search(const std::function<Holder(VersionId)>& holder_of);
  /// Goes through a text from elsewhere, such as a decoded version. It asks for the holder if there is a
  /// stretch.
  void read(std::string_view other, Stretches wanted, const std::function<Holder()>& holder_of);
  /// Returns what every text that has a stretch must contain.
  Prefilter prefilter() const;

  /// Returns the stretches found so far, sorted by `begin`, each where it first stands in the best of its
  /// holders.
  std::vector<CommonStretch> stretches() const;

 private:
  Searcher& searcher_;
  std::unique_ptr<TracedText> traced_;
};

}  // namespace stoa
