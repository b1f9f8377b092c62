#include "engine/segment/segment_writer.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include <stoa/error.hpp>

#include "base/sorting.hpp"
#include "base/strings.hpp"
#include "base/system.hpp"
#include "engine/segment/leaf_range.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

/// Returns the lines that a range touches, with the line break before them, as far as the margin allows.
ByteRange with_its_lines(std::string_view text, ByteRange range) {
  assert(range.begin <= range.end && range.end <= text.size());
  // A line that goes on much further is read from the whole text anyway, so there the margin is narrow.
  const auto within_margin = [](std::size_t distance) {
    return distance < tunables::long_line_bytes
               ? std::min(static_cast<Offset>(distance), tunables::line_margin)
               : tunables::long_line_margin;
  };
  const Offset floor = range.begin - std::min(range.begin, tunables::long_line_bytes);
  const std::string_view before = text.substr(floor, range.begin - floor);
  const std::size_t last_break = system::find_last(before, '\n');
  ByteRange lines{
      range.begin - within_margin(before.size() - (last_break == std::string_view::npos ? 0 : last_break)),
      range.end};
  if (range.end > 0 && text[range.end - 1] == '\n') return lines;
  const std::string_view rest = text.substr(range.end, tunables::long_line_bytes);
  lines.end += within_margin(std::min(rest.find('\n'), rest.size() - 1) + 1);
  return lines;
}

}  // namespace

bool needs_checkpoint(Offset size, std::uint32_t chain) {
  return chain >= std::max(tunables::checkpoint_chain, size / tunables::checkpoint_bytes_per_version);
}

SegmentWriter::SegmentWriter(VersionId first, Offset depth_limit)
    : header_{.first_version = raw(first), .depth_limit = depth_limit, .earliest_parent = raw(first)} {}

const Layout& SegmentWriter::add(const Text& text, std::vector<StoredRun> runs, std::uint32_t chain,
                                 Label label) {
  assert(std::ranges::is_sorted(runs, {}, &StoredRun::offset) &&
         (runs.empty() || runs.back().end() <= text.size()));
  entries_.push_back(
      {0, static_cast<std::uint32_t>(leaf_text_.size()), static_cast<std::uint32_t>(stored_.size()), label});
  Layout& layout = layouts_.emplace_back(Layout{text.size(), chain, std::move(runs), {}});
  const std::vector<ByteRange> owned_ranges = layout.owned_ranges();
  starts_.emplace_back();
  for (const ByteRange range : owned_ranges)
    append_owned_range(header_.versions, range, text.bytes().substr(range.begin));
  if (needs_checkpoint(layout.size, layout.chain)) {
    store_hunks(text, std::vector<ByteRange>{{0, text.size()}}, layout);
    layout.chain = 0;
  } else {
    store_hunks(text, owned_ranges, layout);
  }
  ++header_.versions;
  header_.text_bytes += text.size();
  return layout;
}

void SegmentWriter::append_owned_range(std::size_t number, ByteRange range, std::string_view bytes) {
  starts_[number].push_back({range.begin, static_cast<std::uint32_t>(leaf_text_.size())});
  leaf_text_.append(bytes.substr(0, leaf_text_size(range, layouts_[number].size, header_.depth_limit)));
  header_.leaves += range.end - range.begin;
  // The library that sorts suffixes counts in signed 32 bits.
  if (leaf_text_.size() >= INT32_MAX) throw Error(ErrorCode::limit, "a segment is larger than 2 GiB");
}

std::uint32_t SegmentWriter::in_leaf_text(VersionId version, Offset position) const {
  assert(holds(version));
  const std::vector<Start>& starts = starts_[raw(version) - header_.first_version];
  const auto after = std::ranges::upper_bound(starts, position, {}, &Start::position);
  assert(after != starts.begin());
  return std::prev(after)->in_leaf_text + (position - std::prev(after)->position);
}

// Each owned range stays, and loses some bytes at its start.
void SegmentWriter::trim(std::span<const Trim> trims) {
  for (const Trim& trim : trims) {
    StoredRun& run = layouts_[raw(trim.version) - header_.first_version].runs[trim.run];
    assert(run.shared > 0 && trim.owned > 0 && run.shared <= run.length - trim.owned);
    run.shared = run.length - trim.owned;
  }
  const std::string untrimmed = std::exchange(leaf_text_, {});
  header_.leaves = 0;
  for (std::size_t number = 0; number < layouts_.size(); ++number) {
    entries_[number].leaf_text = static_cast<std::uint32_t>(leaf_text_.size());
    const std::vector<Start> starts = std::exchange(starts_[number], {});
    const std::vector<ByteRange> owned_ranges = layouts_[number].owned_ranges();
    assert(owned_ranges.size() == starts.size());
    for (std::size_t next = 0; next < starts.size(); ++next) {
      const Offset dropped = owned_ranges[next].begin - starts[next].position;
      append_owned_range(number, owned_ranges[next],
                         std::string_view(untrimmed).substr(starts[next].in_leaf_text + dropped));
    }
  }
}

void SegmentWriter::store_hunks(const Text& text, std::span<const ByteRange> ranges, Layout& layout) {
  for (const ByteRange range : ranges) {
    ByteRange lines = with_its_lines(text.bytes(), range);
    if (!layout.hunks.empty() && lines.begin <= layout.hunks.back().end()) {
      lines.begin = layout.hunks.back().end();
    } else if (lines.begin < lines.end) {
      layout.hunks.push_back({lines.begin, 0, static_cast<std::uint32_t>(stored_.size()),
                              text.line_at(lines.begin) - stored_lines_});
    }
    if (lines.begin >= lines.end) continue;
    const std::string_view bytes = text.bytes().substr(lines.begin, lines.end - lines.begin);
    layout.hunks.back().length += lines.end - lines.begin;
    stored_.append(bytes);
    stored_lines_ += count_lines(bytes);
  }
}

// As a rule a trimmed run has one fork, but it has more if its positions lead to leaves in several places.
// Leaves that lie in earlier segments have theirs among the older forks.
std::vector<OwnFork> SegmentWriter::own_forks() const {
  const RunsOf runs_here = [this](VersionId version) { return runs_of(version); };
  std::vector<OwnFork> forks;
  for (const Layout& layout : layouts_) {
    for (const StoredRun& run : layout.runs) {
      const Offset owned = run.length - run.shared;
      for (Offset depth = run.length - safely_shared(run, header_.depth_limit); depth > owned;) {
        const LeafRange leaves = leaves_before_edit(run, depth, runs_here);
        const Offset count = std::min(leaves.count, depth - owned);
        if (leaves.kind == LeafRange::Kind::owned)
          forks.push_back({in_leaf_text(leaves.owner, leaves.position) + depth, depth - count + 1});
        depth -= count;
      }
    }
  }
  return forks;
}

SegmentWriter::Records SegmentWriter::write_records() {
  std::vector<std::uint64_t> edges;
  for (std::uint32_t child = header_.first_version; child < raw(next_id()); ++child) {
    for (const StoredRun& run : layout(VersionId{child}).runs) {
      const std::uint64_t edge = std::uint64_t{raw(run.parent)} << 32 | child;
      if (edges.empty() || edges.back() != edge) edges.push_back(edge);
      header_.earliest_parent = std::min(header_.earliest_parent, raw(run.parent));
    }
  }
  sort_distinct(edges);
  const auto edges_from = [&](std::uint64_t parent) { return std::ranges::lower_bound(edges, parent << 32); };

  ByteWriter records;
  std::vector<VersionId> children;
  for (std::uint32_t version = header_.first_version; version < raw(next_id()); ++version) {
    SegmentReader::Entry& entry = entries_[version - header_.first_version];
    entry.record = static_cast<std::uint32_t>(records.size());
    children.clear();
    for (const std::uint64_t edge : std::span(edges_from(version), edges_from(version + 1)))
      children.push_back(VersionId{static_cast<std::uint32_t>(edge)});
    Record::write(layout(VersionId{version}), children, {VersionId{version}, header_.depth_limit, entry.text},
                  records);
  }
  entries_.back().record = static_cast<std::uint32_t>(records.size());
  records.word(std::array<char, Record::overhang>{});
  // The records hold the edges from this segment's versions, so only those from earlier ones are left to
  // store.
  edges.erase(edges_from(header_.first_version), edges.end());
  edges.shrink_to_fit();
  return {std::move(records), std::move(edges)};
}

std::string SegmentWriter::finish() && {
  assert(header_.versions > 0);
  entries_.push_back(
      {0, static_cast<std::uint32_t>(leaf_text_.size()), static_cast<std::uint32_t>(stored_.size()), 0});
  std::string dictionary = BlockTextWriter::dictionary_for(stored_, tunables::text_block_bytes);
  const std::uint32_t block_bytes =
      dictionary.empty() ? tunables::text_block_bytes_without_dictionary : tunables::text_block_bytes;
  BlockTextWriter text(block_bytes, std::move(dictionary));
  text.append(std::exchange(stored_, {}));
  const std::vector<OwnFork> forks = own_forks();
  const Records records = write_records();
  // Sorting takes the most memory, so all that is no longer needed goes first.
  layouts_ = decltype(layouts_)();
  starts_ = decltype(starts_)();
  if (leaf_text_.size() > tunables::large_segment_bytes) system::release_free_memory();
  CheckedFileWriter file;
  write_suffix_array(std::move(leaf_text_), forks, older_forks_, file);
  std::move(text).write(file);
  file.add(records.bytes.bytes());
  file.add(entries_);
  file.add(records.foreign_edges);
  file.add(std::vector{header_});
  file.add(std::vector{SegmentReader::record_format});
  return std::move(file).finish();
}

}  // namespace stoa
