// Which stretches of a given text stand in the history, and who holds each first.
//
// Run the text's suffix automaton along a version, and it tells at each byte the longest end so far that the
// text holds too. Where that cannot grow, it is a *passage*: a part of the version that the text holds, and
// that lies inside no longer one. A passage is named by a state and a length, so the same licence header in a
// thousand files, and ten times in the text, is one passage with one best holder.
//
// Every passage of the least length holds one of some rare *probes* of the text, and those are looked up in
// the tree. A version is read only around the probes that an edit came near; the others inherit their
// passages.
//
// Most of that work would go into boilerplate, which as a rule lies inside a longer stretch. So the rarest
// probes come first, and the others are followed only where what those found leaves something open.
//
// In the end each distinct passage is run through the automaton once, and its holder is passed on to all its
// suffixes. Each prefix of the text then knows its longest end that anyone holds.
//
// The cost is a step for each probe and version, and the length of the passages that edits touch. LF and CRLF
// count as the same line break.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <stoa/tracer.hpp>

#include "engine/match/suffix_automaton.hpp"
#include "engine/segment/text_reader.hpp"

namespace stoa {

struct Passage {
  SuffixAutomaton::Substring substring;
  Offset offset = 0;  ///< It starts here in the text that holds it.
};

class TracedText {
 public:
  using Preference = Tracer::Preference;
  using PassageSink = std::function<void(VersionId, std::span<const Passage>)>;

  /// Prepares to find stretches of at least `shortest` bytes, which must be 2 or more. The segments are asked
  /// which probes are rare.
  TracedText(std::string_view text, Offset shortest, const SegmentSet& segments, Preference prefers);

  /// Returns what every text that has a passage must contain.
  Prefilter prefilter() const { return prefilter_of(probes_); }
  /// Reports the passages of each version to the sink, which must credit() those that count. A version may
  /// come twice.
  void search(TextReader& reader, const PassageSink& sink) const;
  /// Returns the passages of a text that is not in the segments.
  std::vector<Passage> passages_in(std::string_view other) const;
  /// Returns at least those of its passages that have a byte beyond ASCII.
  std::vector<Passage> passages_beyond_ascii(std::string_view other) const;

  /// Notes that a holder has these passages.
  void credit(std::uint32_t holder, std::span<const Passage> passages);
  /// Returns the stretches that have been credited, sorted by `begin`, each with its first place in the best
  /// of its holders.
  std::vector<CommonStretch> stretches() const;

 private:
  struct Anchor;
  struct PassageVerdict;
  struct Claim;

  struct Probe {
    Offset start = 0;
    bool is_rarest = false;
  };

  std::string_view text_of(Offset probe) const { return std::string_view(plain_).substr(probe, probe_size_); }
  Prefilter prefilter_of(std::span<const Probe> probes) const;
  /// Chooses probes so that each stretch of the least length holds one.
  void choose_probes(const SegmentSet& segments);
  /// Returns the probes that must still be followed once the rarest have been.
  std::vector<Probe> open_probes() const;
  void follow(TextReader& reader, std::span<const Probe> probes, const PassageSink& sink) const;
  /// Returns what stretches() does, but with offsets in `plain_`.
  std::vector<CommonStretch> plain_stretches() const;
  /// Returns the passages around `start` in a text of `size` bytes. `bytes_of` reads a range of that text.
  PassageVerdict verdict_at(Offset start, Offset size,
                            const std::function<std::string_view(ByteRange)>& bytes_of) const;
  /// Returns whether the first claim is the better: it is longer, or else its holder is preferred, or else it
  /// stands earlier.
  bool goes_before(const Claim& one, const Claim& other) const;
  /// Returns where an offset in `plain_` lies in the text as it was given.
  Offset source_offset(Offset offset) const;

  std::string plain_;                // This is the text without the CR of each CRLF.
  std::vector<Offset> crlf_breaks_;  // The LFs at these offsets in it had a CR.
  Offset shortest_;
  Offset probe_size_;
  Preference prefers_;
  SuffixAutomaton automaton_;
  std::vector<Probe> probes_;  // They are sorted by their starts.
  struct Credit {
    std::uint32_t holder;
    Offset offset;
  };
  std::unordered_map<std::uint64_t, Credit> credits_;  // The key is a passage's state × 2³² + its length.
};

}  // namespace stoa
