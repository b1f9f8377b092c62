#include "engine/segment/segment_writer.hpp"

#include <algorithm>
#include <utility>

#include <stoa/error.hpp>

#include "base/sorting.hpp"
#include "base/strings.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

/// The lines that a stretch touches, with the line break before them, as far as the margin allows.
Stretch with_its_lines(std::string_view text, Stretch stretch) {
  const Offset floor = stretch.begin - std::min(stretch.begin, tunables::line_margin);
  const std::size_t before = text.substr(floor, stretch.begin - floor).rfind('\n');
  Stretch lines{floor + static_cast<Offset>(before == std::string_view::npos ? 0 : before), stretch.end};
  if (stretch.end > 0 && text[stretch.end - 1] == '\n') return lines;
  const std::string_view rest = text.substr(stretch.end, tunables::line_margin);
  lines.end += static_cast<Offset>(std::min(rest.find('\n'), rest.size() - 1) + 1);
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
  entries_.push_back(
      {0, static_cast<std::uint32_t>(leaf_text_.size()), static_cast<std::uint32_t>(stored_.size()), label});
  Layout& layout = layouts_.emplace_back(Layout{text.size(), chain, std::move(runs), {}});
  std::vector<Stretch> stretches = layout.stretches();
  for (const Stretch stretch : stretches) {
    leaf_text_.append(
        text.bytes().substr(stretch.begin, layout.leaf_text_size(stretch, header_.depth_limit)));
    header_.leaves += stretch.end - stretch.begin;
    if (leaf_text_.size() >= INT32_MAX) throw Error(ErrorCode::limit, "a segment is larger than 2 GiB");
  }
  if (needs_checkpoint(layout.size, layout.chain)) {
    stretches = {{0, text.size()}};
    layout.chain = 0;
  }
  store_hunks(text, stretches, layout);
  ++header_.versions;
  header_.text_bytes += text.size();
  return layout;
}

void SegmentWriter::store_hunks(const Text& text, std::span<const Stretch> stretches, Layout& layout) {
  for (const Stretch stretch : stretches) {
    Stretch lines = with_its_lines(text.bytes(), stretch);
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

std::vector<Fork> SegmentWriter::forks() const {
  std::vector<Fork> found;
  for (const Layout& layout : layouts_) {
    for (const StoredRun& run : layout.runs) {
      for (Offset at = safely_shared(run, header_.depth_limit); at < run.shared; ++at) {
        add_fork(run.parent, run.parent_offset + at, run.length - at, found);
      }
    }
  }
  return found;
}

// Follows a position to its leaf, which lies in this segment, or else the run would not share it.
void SegmentWriter::add_fork(VersionId version, Offset position, Offset depth,
                             std::vector<Fork>& forks) const {
  for (;;) {
    const std::vector<StoredRun>& runs = layout(version).runs;
    const auto run = first_ending_after(runs, position);
    if (run == runs.end() || position < run->offset || position - run->offset >= run->shared) break;
    if (!run->ends_text && run->end() - position <= depth) return;  // An earlier fork leads here.
    version = run->parent;
    position = run->parent_offset + (position - run->offset);
  }
  std::uint32_t start = entries_[raw(version) - header_.first_version].leaf_text;
  for (const Stretch stretch : layout(version).stretches()) {
    if (position < stretch.end) return forks.push_back({start + (position - stretch.begin), depth});
    start += layout(version).leaf_text_size(stretch, header_.depth_limit);
  }
}

void SegmentWriter::write_versions(CheckedFileWriter& file) {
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
  for (std::uint32_t version = header_.first_version; version < raw(next_id()); ++version) {
    entries_[version - header_.first_version].record = static_cast<std::uint32_t>(records.size());
    const std::span children(edges_from(version), edges_from(version + 1));
    records.number(children.size());
    std::uint32_t last = version;
    for (const std::uint64_t edge : children) {
      const auto child = static_cast<std::uint32_t>(edge);
      records.number(child - std::exchange(last, child));
    }
    layout(VersionId{version}).write(VersionId{version}, header_.depth_limit, records);
  }
  entries_.back().record = static_cast<std::uint32_t>(records.size());
  edges.erase(edges_from(header_.first_version), edges.end());
  file.add(records.bytes());
  file.add(entries_);
  file.add(edges);
}

std::string SegmentWriter::finish() && {
  entries_.push_back(
      {0, static_cast<std::uint32_t>(leaf_text_.size()), static_cast<std::uint32_t>(stored_.size()), 0});
  CheckedFileWriter file;
  write_suffix_array(std::move(leaf_text_), forks(), file);
  write_block_text(stored_, tunables::text_block_bytes, file);
  write_versions(file);
  file.add(std::vector{header_});
  return std::move(file).finish();
}

}  // namespace stoa
