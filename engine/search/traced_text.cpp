#include "engine/search/traced_text.hpp"

#include <algorithm>
#include <cassert>
#include <tuple>
#include <unordered_set>
#include <utility>

#include "base/strings.hpp"
#include "base/utf8.hpp"
#include "engine/search/descent.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

using Substring = SuffixAutomaton::Substring;

bool starts_crlf(std::string_view text, std::size_t at) {
  return text[at] == '\r' && at + 1 < text.size() && text[at + 1] == '\n';
}

/// Returns the offset that lies `count` bytes after `offset`, where a CRLF counts as one byte.
Offset after_plain_bytes(std::string_view text, Offset offset, Offset count) {
  for (; count > 0 && offset < text.size(); --count) offset += starts_crlf(text, offset) ? 2 : 1;
  return offset;
}

std::string without_crlf(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!starts_crlf(text, at)) plain += text[at];
  }
  return plain;
}

/// Calls `found(passage, end)` with the passages of any length, in order, for as long as it returns true.
template <class Found>
void walk_passages(const SuffixAutomaton& automaton, std::string_view own, std::string_view text,
                   const Found& found) {
  const bool has_cr = text.find('\r') != std::string_view::npos;
  Substring held;
  Offset begin = 0;
  for (Offset at = 0; at < text.size();) {
    // While the text goes on as the traced one does, the states are those of its prefixes. So equal bytes are
    // skipped at once, up to any CR.
    if (held.length > 0 && automaton.ends_prefix(held)) {
      const Offset end = automaton.first_end(held);
      const std::string_view same = text.substr(at, common_prefix(text.substr(at), own.substr(end)));
      const auto skipped = static_cast<Offset>(has_cr ? std::min(same.find('\r'), same.size()) : same.size());
      held = {automaton.prefix(end + skipped), held.length + skipped};
      at += skipped;
      if (at == text.size()) break;
    }
    const Offset size = starts_crlf(text, at) ? 2 : 1;
    const Substring next = automaton.step(held, text[at + size - 1]);
    // A substring that cannot grow by this byte is a passage.
    if (next.length <= held.length && held.length > 0 && !found(Passage{held, begin}, at)) return;
    const Offset dropped = held.length + 1 - next.length;
    begin = has_cr ? after_plain_bytes(text, begin, dropped) : begin + dropped;
    held = next;
    at += size;
  }
  if (held.length > 0) found(Passage{held, begin}, static_cast<Offset>(text.size()));
}

}  // namespace

/// The passages that touch a range of `length` bytes of a version. It holds wherever the bytes from `begin`
/// to `end` do. Offsets count from the range's start.
struct TracedText::PassageVerdict {
  std::int64_t begin = 0;
  std::int64_t end = 0;
  Offset length = 0;
  std::vector<Passage> passages;
};

struct TracedText::Anchor {
  Offset position = 0;
  Offset start = 0;  // The verdict's range starts here.
  std::shared_ptr<const PassageVerdict> verdict;

  Anchor through(const StoredRun& run) const {
    const Offset shift = run.offset - run.parent_offset;
    const bool survives =
        verdict &&
        (start + verdict->begin >= run.parent_offset || (run.offset == 0 && run.parent_offset == 0)) &&
        (start + verdict->end <= run.parent_offset + run.length || run.ends_text);
    return {position + shift, start + shift, survives ? verdict : nullptr};
  }
};

/// Someone holds `length` bytes of a state's substrings, which end `end` bytes into a passage.
struct TracedText::Claim {
  Offset length = 0;
  Credit credit{};
  Offset end = 0;
};

Offset CommonStretch::offset_in(std::string_view holders_text) const {
  return after_plain_bytes(holders_text, passage_offset, skipped);
}

TracedText::TracedText(std::string_view text, Offset shortest, const SegmentSet& segments, Preference prefers)
    : plain_(without_crlf(text)),
      shortest_(shortest),
      probe_size_(std::min(shortest, segments.depth_limit().value_or(shortest))),
      prefers_(std::move(prefers)),
      automaton_(plain_) {
  for (std::size_t at = text.find("\r\n"); at != std::string_view::npos; at = text.find("\r\n", at + 2))
    crlf_breaks_.push_back(static_cast<Offset>(at - crlf_breaks_.size()));
  choose_probes(segments);
}

Offset TracedText::source_offset(Offset offset) const {
  return offset + static_cast<Offset>(std::ranges::lower_bound(crlf_breaks_, offset) - crlf_breaks_.begin());
}

Prefilter TracedText::prefilter_of(std::span<const Probe> probes) const {
  Prefilter any{.kind = Prefilter::Kind::any_of};
  std::unordered_set<std::string_view> listed;
  for (const Probe& probe : probes) {
    if (!listed.insert(text_of(probe.start)).second) continue;
    Prefilter& part = any.parts.emplace_back(Prefilter{.kind = Prefilter::Kind::text});
    for (const char byte : text_of(probe.start))
      part.steps.push_back(byte == '\n' ? Step{{"\n", "\r\n"}} : Step{{std::string(1, byte)}});
  }
  return any;
}

// The stretch that starts at `first` has no probe yet. The latest one within it serves the most stretches
// after it, and an earlier one is taken only if it has far fewer candidates, or is in use already.
void TracedText::choose_probes(const SegmentSet& segments) {
  assert(probe_size_ > 0 && probe_size_ <= shortest_);
  constexpr Offset stride = 4;
  // Boilerplate has a leaf in nearly every segment.
  const std::uint64_t fewest = std::max<std::uint64_t>(3, segments.all().size() / 2);
  const Offset slack = shortest_ - probe_size_;
  std::unordered_map<std::string_view, std::uint64_t> counts;
  std::unordered_set<std::string_view> in_use;
  for (Offset first = 0; first + std::uint64_t{shortest_} <= plain_.size();
       first = probes_.back().start + 1) {
    Offset best = first + slack;
    while (best > first && !in_use.contains(text_of(best))) --best;
    std::uint64_t least_cost = in_use.contains(text_of(best)) ? 0 : UINT64_MAX;
    Offset back = 0;
    for (Offset tried = 1; least_cost > 0 && back <= slack; ++tried) {
      const Probe probe{first + slack - back};
      const auto [known, is_new] = counts.try_emplace(text_of(probe.start));
      if (is_new) known->second = find_subtrees(segments, prefilter_of({&probe, 1}).parts.front()).count;
      // The cost is that of the look-up and its candidates, divided among the stretches that the probe
      // serves.
      const std::uint64_t cost = (known->second + tunables::candidates_per_probe(segments.all().size())) *
                                 shortest_ / (probe.start + 1 - first);
      if (cost < least_cost) best = probe.start;
      least_cost = std::min(least_cost, cost);
      if (known->second <= tried * tunables::candidates_per_probe(segments.all().size())) break;
      // The steps grow after every eight tries, so that a long slack takes few look-ups.
      back += stride * ((tried + 7) / 8);
    }
    in_use.insert(text_of(best));
    probes_.push_back({best, counts[text_of(best)] <= fewest});
  }
}

// A stretch that holds one of the rarest probes is *settled*: all its holders have been heard of. Those that
// are taken here overlap too little to cover a stretch between them. So a stretch that lies inside none of
// them has a part of the least length that lies inside none either, and that part's probe stays open.
std::vector<TracedText::Probe> TracedText::open_probes() const {
  std::vector<CommonStretch> settled;
  for (const CommonStretch& stretch : plain_stretches()) {
    if (!settled.empty() && std::uint64_t{stretch.begin} + shortest_ <= std::uint64_t{settled.back().end} + 1)
      continue;
    auto probe = std::ranges::lower_bound(probes_, stretch.begin, {}, &Probe::start);
    const auto is_inside = [&] {
      return probe != probes_.end() && probe->start + probe_size_ <= stretch.end;
    };
    while (is_inside() && !probe->is_rarest) ++probe;
    if (is_inside()) settled.push_back(stretch);
  }
  std::vector<Probe> open;
  std::ranges::copy_if(probes_, std::back_inserter(open), [&](const Probe& probe) {
    const Offset begin = probe.start - std::min(probe.start, shortest_ - probe_size_);
    const std::uint64_t end = std::min<std::uint64_t>(std::uint64_t{probe.start} + shortest_, plain_.size());
    const auto after = std::ranges::upper_bound(settled, begin, {}, &CommonStretch::begin);
    return !probe.is_rarest && (after == settled.begin() || std::prev(after)->end < end);
  });
  return open;
}

// The verdict's range runs from `start` to the end of the last passage over it. Reading starts with a guess
// at how far the passages go, and starts again with more where one comes to the edge.
TracedText::PassageVerdict TracedText::verdict_at(
    Offset start, Offset size, const std::function<std::string_view(ByteRange)>& bytes_of) const {
  constexpr Offset edge = 2;  // What ends a passage may be a CRLF.
  std::string_view bytes;
  ByteRange read{start, start};
  for (std::uint64_t behind = 24, ahead = 64;;) {
    const auto from = static_cast<Offset>(start - std::min<std::uint64_t>(start, behind));
    const auto to = static_cast<Offset>(std::min<std::uint64_t>(size, start + ahead));
    // Reading more costs little beside finding the bytes, but running the automaton over them does.
    if (from < read.begin || to > read.end) {
      read = {static_cast<Offset>(start - std::min<std::uint64_t>(start, 4 * behind)),
              static_cast<Offset>(std::min<std::uint64_t>(size, start + 4 * ahead))};
      bytes = bytes_of(read);
    }
    PassageVerdict verdict{.begin = -std::int64_t{edge}, .end = 1 + edge, .length = 1};
    walk_passages(automaton_, plain_, bytes.substr(from - read.begin), [&](Passage passage, Offset end) {
      const std::int64_t begins = std::int64_t{from} + passage.offset - start;
      const std::int64_t ends = std::int64_t{from} + end - start;
      if (begins >= verdict.length) return false;
      if (ends <= 0) return true;
      if (begins <= 0) verdict.length = static_cast<Offset>(ends);
      verdict.begin = std::min(verdict.begin, begins - edge);
      verdict.end = std::max(verdict.end, ends + edge);
      if (passage.substring.length >= shortest_)
        verdict.passages.push_back({passage.substring, static_cast<Offset>(begins)});
      return true;
    });
    const bool lacks_before = from > 0 && start + verdict.begin < from;
    const bool lacks_after = read.end < size && start + verdict.end > read.end;
    if (!lacks_before && !lacks_after) return verdict;
    if (lacks_before) behind *= 4;
    if (lacks_after) ahead = 2 * (read.end - start);
  }
}

void TracedText::search(TextReader& reader, const PassageSink& sink) const {
  std::vector<Probe> rarest;
  std::ranges::copy_if(probes_, std::back_inserter(rarest), &Probe::is_rarest);
  follow(reader, rarest, sink);
  follow(reader, open_probes(), sink);
}

void TracedText::follow(TextReader& reader, std::span<const Probe> probes, const PassageSink& sink) const {
  std::vector<Passage> passages;
  std::string bytes;
  const auto visit = [&](AnchoredVersion<Anchor>& visited) {
    const VersionId version = visited.version;
    const auto bytes_of = [&](ByteRange wanted) -> std::string_view {
      bytes.clear();
      reader.read(version, wanted.begin, wanted.end, bytes);
      return bytes;
    };
    passages.clear();
    const Anchor* last = nullptr;
    for (Anchor& anchor : visited.anchors) {
      if (last != nullptr && anchor.position < last->start + last->verdict->length) {
        if (!anchor.verdict) anchor = {anchor.position, last->start, last->verdict};
        continue;
      }
      if (!anchor.verdict) {
        anchor.start = anchor.position;
        anchor.verdict = std::make_shared<const PassageVerdict>(
            verdict_at(anchor.start, reader.record(version).size(), bytes_of));
      }
      for (const Passage& passage : anchor.verdict->passages)
        passages.push_back({passage.substring, anchor.start + passage.offset});
      last = &anchor;
    }
    if (!passages.empty()) sink(version, passages);
    return true;
  };
  Descent<Anchor>(reader.segments())
      .follow(reader, find_subtrees(reader.segments(), prefilter_of(probes)), visit);
}

std::vector<Passage> TracedText::passages_in(std::string_view other) const {
  std::vector<Passage> passages;
  walk_passages(automaton_, plain_, other, [&](Passage passage, Offset /*end*/) {
    if (passage.substring.length >= shortest_) passages.push_back(passage);
    return true;
  });
  return passages;
}

std::vector<Passage> TracedText::passages_beyond_ascii(std::string_view other) const {
  const auto bytes_of = [&](ByteRange wanted) {
    return other.substr(wanted.begin, wanted.end - wanted.begin);
  };
  std::vector<Passage> passages;
  for (std::size_t at = utf8::ascii_prefix(other); at < other.size();
       at += utf8::ascii_prefix(other.substr(at))) {
    const PassageVerdict verdict =
        verdict_at(static_cast<Offset>(at), static_cast<Offset>(other.size()), bytes_of);
    for (const Passage& passage : verdict.passages)
      passages.push_back({passage.substring, static_cast<Offset>(at + passage.offset)});
    at += verdict.length;
  }
  return passages;
}

void TracedText::credit(std::uint32_t holder, std::span<const Passage> passages) {
  for (const Passage& passage : passages) {
    const std::uint64_t key = std::uint64_t{passage.substring.state} << 32 | passage.substring.length;
    const Credit offered{holder, passage.offset};
    Credit& best = credits_.try_emplace(key, offered).first->second;
    if (goes_before({0, offered}, {0, best})) best = offered;
  }
}

bool TracedText::goes_before(const Claim& one, const Claim& other) const {
  if (one.length != other.length) return one.length > other.length;
  if (one.credit.holder != other.credit.holder) {
    if (prefers_(other.credit.holder, one.credit.holder)) return false;
    if (prefers_(one.credit.holder, other.credit.holder)) return true;
  }
  return one.credit.offset + one.end < other.credit.offset + other.end;
}

std::vector<CommonStretch> TracedText::stretches() const {
  std::vector<CommonStretch> found = plain_stretches();
  for (CommonStretch& stretch : found) {
    stretch.begin = source_offset(stretch.begin);
    stretch.end = source_offset(stretch.end);
  }
  return found;
}

std::vector<CommonStretch> TracedText::plain_stretches() const {
  std::vector<Claim> longest(automaton_.states());
  const auto offer = [&](std::uint32_t state, const Claim& claim) {
    if (claim.length >= shortest_ && goes_before(claim, longest[state])) longest[state] = claim;
  };
  // Whoever holds a substring holds its suffixes: all of the link's, and so on.
  const auto offer_to_link = [&](std::uint32_t state, Claim claim) {
    const Substring link = automaton_.link(state);
    claim.length = link.length;
    offer(link.state, claim);
  };
  // For each state, this is the best claim that its link inherits. Its `length` only says whether there is
  // one.
  std::vector<Claim> for_links(automaton_.states());
  const auto offer_any = [&](std::uint32_t state, Claim claim) {
    claim.length = 1;
    if (goes_before(claim, for_links[state])) for_links[state] = claim;
  };
  // Whoever holds a passage holds each of its prefixes.
  for (const auto& [key, credit] : credits_) {
    const Substring passage{static_cast<std::uint32_t>(key >> 32), static_cast<Offset>(key)};
    Substring prefix;
    for (const char byte :
         std::string_view(plain_).substr(automaton_.first_end(passage) - passage.length, passage.length)) {
      prefix = automaton_.step(prefix, byte);
      if (prefix.length < shortest_) continue;
      offer(prefix.state, {prefix.length, credit, prefix.length});
      if (automaton_.link(prefix.state).length >= shortest_)
        offer_any(prefix.state, {1, credit, prefix.length});
    }
  }
  // Claims pass up the links, longest states first, so that each has heard from all below it.
  const std::vector<std::uint32_t> states = automaton_.shortest_first();
  for (auto state = states.rbegin(); state != states.rend(); ++state) {
    if (for_links[*state].length == 0) continue;
    offer_to_link(*state, for_links[*state]);
    offer_any(automaton_.link(*state).state, for_links[*state]);
  }
  // A state that nobody holds takes the longest suffix that somebody does.
  for (const std::uint32_t state : states) {
    if (longest[state].length == 0) longest[state] = longest[automaton_.link(state).state];
  }

  // A stretch ends wherever the longest held end of a prefix does not go on into the next prefix.
  std::vector<CommonStretch> found;
  for (Offset end = 1; end <= plain_.size(); ++end) {
    const Claim& here = longest[automaton_.prefix(end)];
    const bool goes_on = end < plain_.size() && longest[automaton_.prefix(end + 1)].length > here.length;
    if (goes_on || here.length == 0) continue;
    found.push_back({end - here.length, end, here.credit.holder, here.credit.offset, here.end - here.length});
  }
  return found;
}

}  // namespace stoa
