// The paper needs no optimal alignment, only a fast and near one.
//
// Equal parts are skipped with memcmp. At a difference, the aligner hashes grams of the parent from that
// point on, a few times as far as it has moved on in the text, and looks up the text's grams among them. So
// an edit costs time in proportion to its own size. A second pass looks up what is left over in all that the
// parent lost, which finds moved blocks. The runs of all parents then compete: from each position, the one
// that goes furthest wins.
//
// If lines A B C D become A X D B, memcmp takes A. At X the grams from B on are hashed until the text's D
// meets the parent's. The second pass then finds B among what the parent lost, and only X is new.
//
// The invariant: a gram only suggests a run, and bytes are compared to make it. So a collision or a missed
// gram costs space in the index, and never an answer.
#include <algorithm>
#include <bit>
#include <optional>

#include <stoa/alignment.hpp>

#include "base/strings.hpp"
#include "engine/align/gram.hpp"

namespace stoa {
namespace {

/// The parent's grams are hashed this far apart, so any gram_size + 7 common bytes hold one.
constexpr Offset gram_stride = 8;
/// The parent is hashed in chunks of this size, each at most once.
constexpr Offset chunk_size = 128;
/// Right after a difference, a look-up sees this far into the parent.
constexpr Offset first_horizon = 256;
/// It sees this much further for each byte of the text that has found no run since.
constexpr Offset horizon_growth = 4;
/// A gram that the parent has very often is tried at only this many of its positions.
constexpr int candidates_tried = 8;
/// A run may extend this far back into those before it, so that it can replace them.
constexpr Offset overlap_allowed = 256;

/// Returns one past the last start of a gram that ends by `end`.
Offset grams_end(Offset end) { return end - std::min(end, gram_size - 1); }

/// Holds the grams of one parent. A slot keeps the last hash that fell into it, with a chain of that hash's
/// positions, so that a miss costs one comparison. It is reused, and cleared in no time: a slot counts only
/// if the entry that it names has its hash.
class GramTable {
 public:
  /// Forgets all grams, and prepares for those of `parent`, which must outlive their use.
  void reset(std::string_view parent) {
    parent_ = parent;
    mask_ = std::bit_ceil(static_cast<std::uint32_t>(parent.size() / gram_stride + 256)) - 1;
    if (slots_.size() <= mask_) slots_.resize(std::size_t{mask_} + 1);
    entries_.clear();
    hashed_.assign(parent.size() / chunk_size + 1, false);
  }

  /// Hashes the chunks of the parent that overlap [begin, end), unless that is done.
  void add(std::size_t begin, std::size_t end) {
    end = std::min(end, parent_.size());
    for (std::size_t chunk = begin / chunk_size; chunk * chunk_size < end; ++chunk) {
      if (hashed_[chunk]) continue;
      hashed_[chunk] = true;
      const std::size_t start = chunk * chunk_size;
      for (std::size_t at = start; at < start + chunk_size && at + gram_size <= parent_.size();
           at += gram_stride) {
        const std::uint32_t hash = gram_hash(&parent_[at]);
        const std::uint32_t earlier = last_with(hash);
        slots_[hash & mask_] = {hash, static_cast<std::uint32_t>(entries_.size())};
        entries_.push_back({hash, static_cast<Offset>(at), earlier});
      }
    }
  }

  /// Returns the first position of `text` in [begin, end) whose gram may be here, or else `end`.
  Offset next_known(std::string_view text, Offset begin, Offset end) const {
    while (begin < end && last_with(gram_hash(&text[begin])) == none) ++begin;
    return begin;
  }

  /// Calls `visit` with a few positions that may hold the gram.
  template <class Visit>
  void find(const char* gram, Visit visit) const {
    std::uint32_t entry = last_with(gram_hash(gram));
    for (int tried = 0; entry != none && tried < candidates_tried; ++tried, entry = entries_[entry].earlier) {
      visit(entries_[entry].position);
    }
  }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t entry = none;
  };
  struct Entry {
    std::uint32_t hash;
    Offset position;
    std::uint32_t earlier;
  };

  std::uint32_t last_with(std::uint32_t hash) const {
    const Slot slot = slots_[hash & mask_];
    return slot.hash == hash && slot.entry < entries_.size() && entries_[slot.entry].hash == hash ? slot.entry
                                                                                                  : none;
  }

  std::string_view parent_;
  std::uint32_t mask_ = 0;
  std::vector<Slot> slots_;
  std::vector<Entry> entries_;
  std::vector<bool> hashed_;
};

/// Finds runs between the text and one parent. They may overlap, and each goes on as far as it can.
class RunFinder {
 public:
  RunFinder(std::string_view text, const Parent& parent, Offset shortest, GramTable& grams)
      : text_(text), parent_(parent), shortest_(shortest), grams_(grams) {}

  Alignment find() && {
    // Most versions differ from their parent in one place, so the common ends are found first, without
    // hashing.
    const Offset prefix = common_prefix(text_, parent_.text);
    const Offset suffix = common_suffix(text_.substr(prefix), parent_.text);
    const auto end = static_cast<Offset>(text_.size() - suffix);
    runs_.push_back({0, prefix, parent_.id, 0});
    if (end > prefix) {
      grams_.reset(parent_.text);
      follow_parent(end);
    }
    runs_.push_back({end, suffix, parent_.id, static_cast<Offset>(parent_.text.size() - suffix)});
    if (end > prefix) find_moves();
    return std::move(runs_);
  }

 private:
  /// Returns the longest run through the gram at `position`, if it is long enough. The runs found so far end
  /// at `covered`.
  std::optional<Run> run_through(Offset position, Offset covered) const {
    const Offset floor = covered - std::min(covered, overlap_allowed);
    Run best;
    grams_.find(&text_[position], [&](Offset source) {
      const Offset ahead = common_prefix(text_.substr(position), parent_.text.substr(source));
      const Offset behind =
          common_suffix(text_.substr(floor, position - floor), parent_.text.substr(0, source));
      if (ahead >= gram_size && ahead + behind > best.length) {
        best = {position - behind, ahead + behind, parent_.id, source - behind};
      }
    });
    if (best.length == 0 || best.length < shortest_) return std::nullopt;
    return best;
  }

  /// Returns the first run through a gram that starts in [begin, end).
  std::optional<Run> first_run(Offset begin, Offset end, Offset covered) const {
    for (Offset at = grams_.next_known(text_, begin, end); at < end;
         at = grams_.next_known(text_, at + 1, end)) {
      if (const std::optional<Run> run = run_through(at, covered)) return run;
    }
    return std::nullopt;
  }

  /// Makes the first pass, up to `end` in the text. It looks for each run a little after the last one's end
  /// in the parent.
  void follow_parent(Offset end) {
    end = std::min(end, grams_end(static_cast<Offset>(text_.size())));
    std::size_t horizon = 0;
    for (Offset position = runs_.back().end(); position < end;) {
      const Run last = runs_.back();
      const std::size_t cursor = last.parent_offset + last.length;
      const std::size_t wanted = cursor + first_horizon + std::size_t{position - last.end()} * horizon_growth;
      grams_.add(std::max(cursor, horizon), wanted);
      // The text is searched a short way at a time, so that the horizon keeps ahead of it.
      const Offset stop = std::min(end, position + chunk_size / 2);
      const std::optional<Run> run = first_run(position, stop, last.end());
      if (run) runs_.push_back(*run);
      position = run ? run->end() : stop;
      horizon = run ? 0 : wanted;
    }
  }

  /// Makes the second pass, which looks for the text that still has no run anywhere in what the parent lost.
  void find_moves() {
    struct Gap {
      Offset begin;
      Offset end;
    };
    std::vector<Gap> gaps;
    std::size_t unmatched = 0;
    Offset covered = 0;
    for (const Run& run : runs_) {
      if (run.offset >= covered + std::max(shortest_, gram_size)) {
        gaps.push_back({covered, run.offset});
        unmatched += run.offset - covered;
      }
      covered = std::max(covered, run.end());
    }
    if (gaps.empty()) return;
    hash_lost_text(unmatched);
    for (auto [begin, end] : gaps) {
      while (const std::optional<Run> run = first_run(begin, grams_end(end), begin)) {
        runs_.push_back(*run);
        begin = run->end();
      }
    }
  }

  /// Hashes the parts of the parent that no run uses, or all of it if that costs no more than the look-ups
  /// for `unmatched` bytes will.
  void hash_lost_text(std::size_t unmatched) {
    if (unmatched * gram_stride >= parent_.text.size()) return grams_.add(0, parent_.text.size());
    Alignment kept = runs_;
    std::ranges::sort(kept, {}, &Run::parent_offset);
    Offset covered = 0;
    for (const Run& run : kept) {
      if (run.parent_offset > covered) grams_.add(covered, run.parent_offset);
      covered = std::max(covered, run.parent_offset + run.length);
    }
  }

  std::string_view text_;
  const Parent& parent_;
  Offset shortest_;
  GramTable& grams_;
  Alignment runs_;
};

}  // namespace

Alignment align(std::string_view text, std::span<const Parent> parents, Offset shortest_run) {
  thread_local GramTable grams;
  Alignment found;
  for (const Parent& parent : parents) {
    const Alignment runs = RunFinder(text, parent, shortest_run, grams).find();
    found.insert(found.end(), runs.begin(), runs.end());
  }
  std::ranges::stable_sort(found, {}, &Run::offset);
  const auto ends_both = [&](const Run& run) {
    return run.end() == text.size() &&
           run.parent_offset + run.length == std::ranges::find(parents, run.parent, &Parent::id)->text.size();
  };

  // Of the runs that cover the first open position, the one that ends last is taken, less its overlap.
  Alignment alignment;
  Offset covered = 0;
  for (auto next = found.begin(); next != found.end();) {
    const Offset start = std::max(covered, next->offset);
    Run best = *next;
    for (; next != found.end() && next->offset <= start; ++next) {
      if (next->end() > best.end()) best = *next;
    }
    if (best.end() <= start || (best.end() - start < shortest_run && !ends_both(best))) continue;
    alignment.push_back({start, best.end() - start, best.parent, best.parent_offset + (start - best.offset)});
    covered = best.end();
  }
  return alignment;
}

}  // namespace stoa
