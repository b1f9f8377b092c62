// Searching a set of segments:
//
//   Searcher searcher(segments);
//   const std::unique_ptr<Matcher> matcher = compile({.snippets = {"parse_header"}});
//   searcher.search(*matcher, sink);
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <stoa/matcher.hpp>
#include <stoa/segments.hpp>
#include <stoa/text.hpp>

namespace stoa {

/// About how much of a line is reported around a match.
inline constexpr Offset excerpt_bytes = 500;

/// A match and the line on which it starts. All versions that have the line unchanged share it.
struct MatchDetails {
  Offset length = 0;
  std::uint32_t errors = 0;
  std::uint32_t count = 1;      ///< It counts as Match::count does.
  Offset column = 0;            ///< So many bytes of the line come before the match.
  Offset excerpt_before = 0;    ///< So many bytes of the excerpt do.
  bool utf8_line = false;       ///< The whole line is valid UTF-8.
  std::uint64_t line_hash = 0;  ///< It covers the whole line, without its line end.
  /// The line without its line end, cut around the match, and not within a UTF-8 character.
  std::string_view excerpt;
  bool crlf = false;  ///< The line ends in CRLF.
  /// The same as `line_hash`, but a byte-order mark at the start of the line does not count.
  std::uint64_t text_hash = 0;
  /// The hash of the whole later lines that the match touches, without their line ends. It is 0 if there are
  /// none.
  std::uint64_t later_lines_hash = 0;
};

/// A match in one version.
struct Hit {
  Offset offset = 0;
  std::uint32_t line = 0;  ///< Lines count from 0.
  std::shared_ptr<const MatchDetails> details;
};

/// Hears of the versions that match, parents before children.
class HitSink {
 public:
  virtual ~HitSink() = default;
  /// Returns whether the sink wants a version. No text is read on behalf of a version that is not wanted.
  virtual bool wants(VersionId /*version*/) { return true; }
  /// Returns how many matches of each line the sink needs.
  virtual Quota quota() const { return {}; }
  /// Takes the hits of a version, which are sorted and at least one. Returns whether to go on.
  virtual bool take(VersionId version, std::vector<Hit>&& hits) = 0;
  /// Hears of the memory that new details take for as long as a hit refers to them.
  virtual void charge(std::size_t /*bytes*/) {}
};

struct Subtrees;
class TextReader;

/// Where in the trees a prefilter leads. It is valid with the segments that gave it.
struct Candidates {
  std::uint64_t count = 0;                   ///< At most this many leaves lie there.
  bool everything = false;                   ///< The prefilter rules out nothing.
  std::shared_ptr<const Subtrees> subtrees;  ///< Only the library can read it.
};

/// Reads and searches segments, and keeps what it has decoded within a budget. Use one on each thread. The
/// set must outlive it, and not change. Any member may throw Error (damaged_index).
class Searcher {
 public:
  /// Where there are many segments, a look-up is shared among at most this many threads.
  explicit Searcher(const SegmentSet& segments, unsigned threads = 1);
  Searcher(const Searcher&) = delete;
  Searcher& operator=(const Searcher&) = delete;
  ~Searcher();

  const SegmentSet& segments() const { return segments_; }
  /// Returns the whole text of a version in the set.
  std::shared_ptr<const Text> text(VersionId version);
  /// Returns the bytes of some ranges of a version, one after the other. The ranges must be in order, apart
  /// and within the version. Each ancestor is visited once for all of them.
  std::string read(VersionId version, std::span<const ByteRange> ranges);
  /// Returns the line that holds a byte of a version, counting from 0.
  std::uint32_t line_at(VersionId version, Offset position);
  /// These return where the line that holds a position starts, and where it ends after its LF. The position
  /// may be the version's size.
  Offset line_start(VersionId version, Offset position);
  Offset line_end(VersionId version, Offset position);

  /// Bounds the memory for texts that were read. They are kept because they make their parents and children
  /// quick to read. For a pass over many versions in order, a few are enough.
  void keep_texts_up_to(std::size_t bytes);

  /// Reports all matches. Returns false if the sink stopped it. The work is a step for each candidate and
  /// version that shares it, and a run of the matcher for each distinct text around a candidate.
  bool search(const Matcher& matcher, HitSink& sink) {
    return search(matcher, look_up(matcher.prefilter()), sink);
  }

  /// Does the first half of a search, which reads no text and tells what the rest would cost.
  Candidates look_up(const Prefilter& prefilter) const;
  /// Does the second half. `candidates` must be those of the matcher's prefilter.
  bool search(const Matcher& matcher, const Candidates& candidates, HitSink& sink);
  /// Reports the matches of a few of the candidates: a quick way to learn that there are some.
  bool search_sample(const Matcher& matcher, const Candidates& candidates, HitSink& sink);
  /// Returns whether search() would scan the new and changed lines, as that costs less than the candidates.
  bool will_scan(const Matcher& matcher, const Candidates& candidates) const;

  /// Returns the versions that can match, in order, found without reading text: those that hold a candidate,
  /// or all if candidates abound.
  std::vector<VersionId> versions_with(const Prefilter& prefilter);

  /// Returns whether a version's tree leads to the first leaf that it owns: a spot check of the index.
  bool reaches(VersionId version);

 private:
  friend class Tracer;

  const SegmentSet& segments_;
  unsigned threads_;
  std::unique_ptr<TextReader> reader_;
};

/// Returns a hit, with its line and details, for each match in a text. The matches must be sorted.
std::vector<Hit> hits_at(std::string_view text, const std::vector<Match>& matches);

}  // namespace stoa
