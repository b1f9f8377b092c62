#include "engine/segment/text_reader.hpp"

#include <algorithm>
#include <cstring>

#include "base/strings.hpp"
#include "base/system.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

const StoredRun& run_at(const Layout& layout, Offset position) {
  const auto run = first_ending_after(layout.runs, position);
  if (run == layout.runs.end() || run->offset > position) throw_damaged("a byte of a version has no source");
  return *run;
}

}  // namespace

TextReader::TextReader(const SegmentSet& segments)
    : segments_(segments), blocks_(tunables::cached_blocks), layouts_(segments.all().size()) {}

void TextReader::forget() {
  if (layout_bytes_ == 0) return;
  blocks_.forget();
  forget_layouts();
}

void TextReader::forget_layouts() {
  for (auto& layouts : layouts_) layouts = {};
  layout_bytes_ = 0;
}

// The result is valid until the next call.
const std::shared_ptr<const Layout>& TextReader::cached_layout(VersionId version) {
  if (layout_bytes_ > tunables::layout_cache_bytes) forget_layouts();
  if (last_segment_ >= layouts_.size() || !segments_.all()[last_segment_].reader().holds(version))
    last_segment_ = segments_.index_of(version);
  const SegmentReader& segment = segments_.all()[last_segment_].reader();
  std::vector<LayoutPage>& pages = layouts_[last_segment_];
  const std::uint32_t index = raw(version) - raw(segment.begin());
  if (pages.size() <= index / layouts_per_page) pages.resize(index / layouts_per_page + 1);
  LayoutPage& page = pages[index / layouts_per_page];
  page.resize(layouts_per_page);
  std::shared_ptr<const Layout>& layout = page[index % layouts_per_page];
  if (!layout) {
    layout = std::make_shared<const Layout>(segment.layout(version));
    layout_bytes_ +=
        2 * sizeof(Layout) + layout->runs.size() * sizeof(StoredRun) + layout->hunks.size() * sizeof(Hunk);
  }
  return layout;
}

std::shared_ptr<const Layout> TextReader::layout(VersionId version) { return cached_layout(version); }

TextReader::Piece TextReader::piece_at(VersionId version, Offset position) {
  Offset behind = position;  // How far the runs followed so far reach on each side.
  Offset ahead = UINT32_MAX;
  std::uint32_t line_shift = 0;
  for (std::uint32_t steps = 1;; ++steps) {
    const Layout& layout = *cached_layout(version);
    const auto hunk = first_ending_after(layout.hunks, position);
    if (hunk != layout.hunks.end() && hunk->offset <= position) {
      const std::uint32_t stored = hunk->stored + (position - hunk->offset);
      const BlockCache::Block& block =
          blocks_.block_at(segments_.segment_of(version).reader().text(), stored);
      const std::string_view bytes = block.bytes;
      const Offset at = stored - block.offset;
      behind = std::min({behind, position - hunk->offset, at});
      ahead = std::min(ahead, hunk->end() - position);
      return {bytes.substr(at - behind, behind + ahead), behind, bytes.substr(0, at),
              line_shift + hunk->line_base + block.lines_before, steps};
    }
    const StoredRun& run = run_at(layout, position);
    behind = std::min(behind, position - run.offset);
    ahead = std::min(ahead, run.end() - position);
    line_shift += static_cast<std::uint32_t>(run.line_shift);
    position = run.parent_offset + (position - run.offset);
    version = run.parent;
  }
}

std::uint32_t TextReader::line_at(VersionId version, Offset position) {
  const Piece piece = piece_at(version, position);
  return piece.block_line + count_lines(piece.block_before);
}

bool TextReader::prefers_whole_text(VersionId version, Offset bytes, std::uint64_t steps) {
  if (bytes <= tunables::long_line_bytes) return false;
  if (texts_.find(version) != nullptr) return true;
  const Layout& layout = *cached_layout(version);
  // With its parent at hand, a text is copied run by run, and needs no walk up the chain.
  const bool has_parent = !layout.runs.empty() && texts_.find(layout.runs.front().parent) != nullptr;
  return steps * (has_parent ? tunables::bytes_copied_per_step : tunables::bytes_gathered_per_step) >
         layout.size;
}

Offset TextReader::line_start(VersionId version, Offset position) {
  std::uint64_t steps = 0;
  for (Offset reached = position; reached > 0;) {
    if (prefers_whole_text(version, position - reached, steps))
      return static_cast<Offset>(system::find_last(text(version)->bytes().substr(0, reached), '\n') + 1);
    const Piece piece = piece_at(version, reached - 1);
    const std::size_t found = system::find_last(piece.bytes.substr(0, piece.at + 1), '\n');
    reached -= piece.at + 1;
    steps += piece.steps;
    if (found != std::string_view::npos) return reached + static_cast<Offset>(found) + 1;
  }
  return 0;
}

Offset TextReader::line_end(VersionId version, Offset position) {
  const Offset size = cached_layout(version)->size;
  std::uint64_t steps = 0;
  for (Offset reached = position; reached < size;) {
    if (prefers_whole_text(version, reached - position, steps))
      return static_cast<Offset>(std::min<std::size_t>(text(version)->bytes().find('\n', reached), size - 1) +
                                 1);
    const Piece piece = piece_at(version, reached);
    const std::string_view rest = piece.bytes.substr(piece.at);
    if (const std::size_t found = rest.find('\n'); found != std::string_view::npos) {
      return reached + static_cast<Offset>(found) + 1;
    }
    reached += static_cast<Offset>(rest.size());
    steps += piece.steps;
  }
  return size;
}

void TextReader::read(VersionId version, Offset begin, Offset end, std::string& out) {
  if (begin >= end) return;
  out.resize(out.size() + (end - begin));
  gather(version, {{begin, end, out.data() + out.size() - (end - begin)}});
}

// Parents have smaller ids, so taking the largest id first visits each ancestor once, with all its fragments.
void TextReader::gather(VersionId version, std::vector<Fragment> fragments) {
  const auto by_version = [](const Fragment& one, const Fragment& other) {
    return one.version < other.version;
  };
  for (Fragment& fragment : fragments) fragment.version = version;
  std::vector<Fragment> waiting;  // A heap of those that left the main line of parents.
  std::vector<Fragment> passed_on;
  while (!fragments.empty()) {
    passed_on.clear();
    resolve(version, fragments, passed_on);
    version = waiting.empty() ? VersionId{} : waiting.front().version;
    for (const Fragment& fragment : passed_on) version = std::max(version, fragment.version);
    fragments.clear();
    for (const Fragment& fragment : passed_on) {
      (fragment.version == version ? fragments : waiting).push_back(fragment);
      if (fragment.version != version) std::push_heap(waiting.begin(), waiting.end(), by_version);
    }
    for (; !waiting.empty() && waiting.front().version == version; waiting.pop_back()) {
      fragments.push_back(waiting.front());
      std::pop_heap(waiting.begin(), waiting.end(), by_version);
    }
  }
}

// Copies what one version has of the fragments, and passes the rest on to its parents.
void TextReader::resolve(VersionId version, std::span<const Fragment> fragments,
                         std::vector<Fragment>& passed_on) {
  const Layout& layout = *cached_layout(version);
  const std::shared_ptr<const Text>* kept = texts_.find(version);
  for (Fragment fragment : fragments) {
    if (fragment.end > layout.size) throw_damaged("a run reaches past its parent's end");
    while (fragment.begin < fragment.end) {
      Offset length = fragment.end - fragment.begin;
      const auto hunk = first_ending_after(layout.hunks, fragment.begin);
      if (kept != nullptr) {
        (*kept)->bytes().copy(fragment.out, length, fragment.begin);
      } else if (hunk != layout.hunks.end() && hunk->offset <= fragment.begin) {
        const std::uint32_t at = hunk->stored + (fragment.begin - hunk->offset);
        const BlockCache::Block& block = blocks_.block_at(segments_.segment_of(version).reader().text(), at);
        length = static_cast<Offset>(block.bytes.copy(
            fragment.out, std::min(length, hunk->end() - fragment.begin), at - block.offset));
      } else {
        const StoredRun& run = run_at(layout, fragment.begin);
        length = std::min(length, run.end() - fragment.begin);
        if (hunk != layout.hunks.end()) length = std::min(length, hunk->offset - fragment.begin);
        const Offset source = run.parent_offset + (fragment.begin - run.offset);
        passed_on.push_back({source, source + length, fragment.out, run.parent});
      }
      fragment.begin += length;
      fragment.out += length;
    }
  }
}

// Returns what is left to gather.
std::vector<TextReader::Fragment> TextReader::copy_from_kept_child(VersionId version, std::string& bytes) {
  std::vector<VersionId> children;
  for (const Segment& segment : segments_.all()) segment.reader().children_of(version, children);
  std::vector<ByteRange> copied;
  for (const VersionId child : children) {
    const std::shared_ptr<const Text>* kept = texts_.find(child);
    if (kept == nullptr) continue;
    for (const StoredRun& run : cached_layout(child)->runs) {
      if (run.parent != version || std::size_t{run.parent_offset} + run.length > bytes.size()) continue;
      (*kept)->bytes().copy(&bytes[run.parent_offset], run.length, run.offset);
      copied.push_back({run.parent_offset, run.parent_offset + run.length});
    }
  }
  std::ranges::sort(copied, {}, &ByteRange::begin);
  copied.push_back({static_cast<Offset>(bytes.size()), static_cast<Offset>(bytes.size())});
  std::vector<Fragment> left;
  Offset reached = 0;
  for (const ByteRange range : copied) {
    if (range.begin > reached) left.push_back({reached, range.begin, &bytes[reached]});
    reached = std::max(reached, range.end);
  }
  return left;
}

std::shared_ptr<const Text> TextReader::text(VersionId version) {
  if (const std::shared_ptr<const Text>* kept = texts_.find(version)) return *kept;
  const std::shared_ptr<const Layout> layout = cached_layout(version);
  std::string bytes(layout->size, '\0');
  gather(version, copy_from_kept_child(version, bytes));
  return texts_.insert(version, Text::of(std::move(bytes)), layout->size + sizeof(Text));
}

}  // namespace stoa
