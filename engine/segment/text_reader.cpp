#include "engine/segment/text_reader.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "base/strings.hpp"
#include "base/system.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

/// Finds the hunks and runs of one version, most quickly for positions that rise.
class RecordCursor {
 public:
  explicit RecordCursor(const Record& record) : record_(record) {}

  /// Returns the first hunk that ends after a position, or else an empty one at the version's end.
  const Hunk& hunk_after(Offset position) {
    if (position < hunk_floor_ || position >= hunk_.end()) {
      hunk_number_ = record_.first_hunk_after(position, position < hunk_floor_ ? 0 : hunk_number_);
      hunk_ = hunk_number_ < record_.hunks() ? record_.hunk(hunk_number_) : Hunk{.offset = record_.size()};
      hunk_floor_ = position;
      if (hunk_.end() <= position) throw_damaged("a run reaches past its parent's end");
    }
    return hunk_;
  }

  /// Returns the run that holds a position.
  const StoredRun& run_at(Offset position) {
    if (position - run_.offset >= run_.length) {
      run_number_ = record_.first_run_after(position, position < run_.offset ? 0 : run_number_);
      if (run_number_ < record_.runs()) run_ = record_.run(run_number_);
      if (position - run_.offset >= run_.length) throw_damaged("a byte of a version has no source");
    }
    return run_;
  }

 private:
  const Record& record_;
  Hunk hunk_;
  Offset hunk_floor_ = 0;  // The hunk is the answer from this position to its end.
  std::uint32_t hunk_number_ = 0;
  StoredRun run_;
  std::uint32_t run_number_ = 0;
};

}  // namespace

TextReader::TextReader(const SegmentSet& segments) : segments_(segments), blocks_(tunables::cached_blocks) {}

TextReader::Piece TextReader::piece_at(VersionId version, Offset position) {
  const bool is_known =
      version == last_piece_.version && position - last_piece_.offset < last_piece_.bytes.size();
  const std::uint32_t steps = is_known ? 0 : find_piece(version, position);
  return {last_piece_.bytes, position - last_piece_.offset, steps};
}

std::uint32_t TextReader::find_piece(VersionId version, Offset position) {
  last_piece_ = {version, position};
  Offset behind = position;  // How far the runs followed so far reach on each side.
  Offset ahead = UINT32_MAX;
  std::uint32_t line_shift = 0;
  for (std::uint32_t steps = 1;; ++steps) {
    if (const std::shared_ptr<const Text>* kept = texts_.find(version)) {
      if (position >= (*kept)->size()) throw_damaged("a run reaches past its parent's end");
      // The piece is kept short, as the lines in it are counted from its start.
      behind = std::min({behind, position, tunables::long_line_bytes});
      last_piece_.offset -= behind;
      last_piece_.bytes =
          (*kept)->bytes().substr(position - behind, behind + std::min(ahead, tunables::long_line_bytes));
      last_piece_.block = last_piece_.bytes.data();
      last_piece_.block_line = line_shift + (*kept)->line_at(position - behind);
      return steps;
    }
    const Record own = record(version);
    RecordCursor cursor(own);
    if (const Hunk& hunk = cursor.hunk_after(position); hunk.offset <= position) {
      const std::uint32_t stored = hunk.stored + (position - hunk.offset);
      const BlockCache::Block& block = blocks_.block_at(segment_of(version).text(), stored);
      const std::string_view bytes = block.bytes;
      const Offset at = stored - block.offset;
      behind = std::min({behind, position - hunk.offset, at});
      ahead = std::min(ahead, hunk.end() - position);
      last_piece_.offset -= behind;
      last_piece_.bytes = bytes.substr(at - behind, behind + ahead);
      last_piece_.block = bytes.data();
      last_piece_.block_line = line_shift + hunk.line_base + block.lines_before;
      return steps;
    }
    const StoredRun& run = cursor.run_at(position);
    behind = std::min(behind, position - run.offset);
    ahead = std::min(ahead, run.end() - position);
    line_shift += static_cast<std::uint32_t>(run.line_shift);
    position = run.parent_offset + (position - run.offset);
    version = run.parent;
  }
}

std::uint32_t TextReader::line_at(VersionId version, Offset position) {
  const Piece piece = piece_at(version, position);
  return last_piece_.block_line + count_lines({last_piece_.block, &piece.bytes[piece.at]});
}

bool TextReader::prefers_whole_text(VersionId version, Offset bytes, std::uint64_t steps) {
  if (bytes <= tunables::long_line_bytes) return false;
  if (texts_.find(version) != nullptr) return true;
  const Record own = record(version);
  // With its parent at hand, a text is copied run by run, and needs no walk up the chain.
  const bool has_parent = own.runs() > 0 && texts_.find(own.parent_of(0)) != nullptr;
  return steps * (has_parent ? tunables::bytes_copied_per_step : tunables::bytes_gathered_per_step) >
         own.size();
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
  const Offset size = record(version).size();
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

std::optional<std::string_view> TextReader::in_last_piece(VersionId version, Offset begin, Offset end) const {
  if (version != last_piece_.version || begin < last_piece_.offset ||
      end - last_piece_.offset > last_piece_.bytes.size())
    return std::nullopt;
  return last_piece_.bytes.substr(begin - last_piece_.offset, end - begin);
}

std::string_view TextReader::view(VersionId version, Offset begin, Offset end) {
  if (begin >= end) return {};
  if (const std::optional<std::string_view> bytes = in_last_piece(version, begin, end)) return *bytes;
  if (const std::shared_ptr<const Text>* kept = texts_.find(version))
    return (*kept)->bytes().substr(begin, end - begin);
  viewed_.clear();
  read(version, begin, end, viewed_);
  return viewed_;
}

void TextReader::read(VersionId version, Offset begin, Offset end, std::string& out) {
  if (begin >= end) return;
  if (const std::optional<std::string_view> bytes = in_last_piece(version, begin, end)) {
    out.append(*bytes);
    return;
  }
  out.resize(out.size() + (end - begin));
  gather(version, std::array{Fragment{begin, end, out.data() + out.size() - (end - begin)}});
}

std::string TextReader::read(VersionId version, std::span<const ByteRange> ranges) {
  std::size_t size = 0;
  for (const ByteRange range : ranges) size += range.end - range.begin;
  std::string bytes(size, '\0');
  std::vector<Fragment> fragments;
  char* out = bytes.data();
  for (const ByteRange range : ranges) {
    if (range.begin < range.end) fragments.push_back({range.begin, range.end, out});
    out += range.end - range.begin;
  }
  if (fragments.empty()) return bytes;
  gather(version, fragments);
  for (const VersionId waypoint : waypoints_.end_walk(record(version).size())) text(waypoint);
  return bytes;
}

// Parents have smaller ids, so taking the largest id first visits each ancestor once, with all its fragments.
void TextReader::gather(VersionId version, std::span<const Fragment> fragments) {
  if (fragments.empty()) return;
  const auto by_version = [](const Strip& one, const Strip& other) { return one.version < other.version; };
  last_piece_ = {};  // Its block may give way to another.
  strips_.clear();
  waiting_.clear();
  waypoints_.begin_walk();
  strips_.push_back(wanted_.start(version, fragments));
  while (!strips_.empty()) {
    wanted_.tidy(strips_, waiting_);
    passed_on_.clear();
    resolve(version);
    const VersionId resolved =
        std::exchange(version, waiting_.empty() ? VersionId{} : waiting_.front().version);
    for (const Strip& strip : passed_on_) version = std::max(version, strip.version);
    waypoints_.step(resolved, version);
    strips_.clear();
    for (const Strip& strip : passed_on_) {
      (strip.version == version ? strips_ : waiting_).push_back(strip);
      if (strip.version != version) std::push_heap(waiting_.begin(), waiting_.end(), by_version);
    }
    for (; !waiting_.empty() && waiting_.front().version == version; waiting_.pop_back()) {
      strips_.push_back(waiting_.front());
      std::pop_heap(waiting_.begin(), waiting_.end(), by_version);
    }
  }
}

// Copies what one version has of the strips, and passes the rest on to its parents.
void TextReader::resolve(VersionId version) {
  const Record own = record(version);
  RecordCursor cursor(own);
  const std::shared_ptr<const Text>* kept = texts_.find(version);
  for (Strip strip : strips_) {
    if (strip.end > own.size()) throw_damaged("a run reaches past its parent's end");
    if (kept != nullptr) {
      wanted_.for_each(strip, [&](const Fragment& fragment) {
        (*kept)->bytes().copy(fragment.out, fragment.end - fragment.begin, fragment.begin);
      });
      continue;
    }
    while (strip.begin < strip.end) {
      const Hunk& hunk = cursor.hunk_after(strip.begin);
      if (hunk.offset <= strip.begin) {
        wanted_.for_each(wanted_.cut(strip, hunk.end()),
                         [&](const Fragment& fragment) { copy_stored(version, hunk, fragment); });
        continue;
      }
      const StoredRun& run = cursor.run_at(strip.begin);
      const Strip part = wanted_.cut(strip, std::min(run.end(), hunk.offset));
      const Offset shift = run.offset - run.parent_offset;
      passed_on_.push_back(
          {run.parent, part.begin - shift, part.end - shift, part.shift + shift, part.sheet});
    }
  }
}

// The hunk must hold the fragment.
void TextReader::copy_stored(VersionId version, const Hunk& hunk, Fragment fragment) {
  while (fragment.begin < fragment.end) {
    const std::uint32_t at = hunk.stored + (fragment.begin - hunk.offset);
    const BlockCache::Block& block = blocks_.block_at(segment_of(version).text(), at);
    const auto length =
        static_cast<Offset>(block.bytes.copy(fragment.out, fragment.end - fragment.begin, at - block.offset));
    fragment.begin += length;
    fragment.out += length;
  }
}

// Returns what is left to gather.
std::vector<Fragment> TextReader::copy_from_kept_child(VersionId version, std::span<char> bytes) {
  std::vector<VersionId> children;
  for (const Segment& segment : segments_.all()) segment.reader().children_of(version, children);
  std::vector<ByteRange> copied;
  for (const VersionId child : children) {
    const std::shared_ptr<const Text>* kept = texts_.find(child);
    if (kept == nullptr) continue;
    for (const StoredRun& run : record(child).all_runs()) {
      if (run.parent != version || std::size_t{run.parent_offset} + run.length > bytes.size()) continue;
      (*kept)->bytes().copy(bytes.data() + run.parent_offset, run.length, run.offset);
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
  const Offset size = record(version).size();
  // The last piece may lie in a text that gives way to this one.
  last_piece_ = {};
  const std::shared_ptr<char> block = unfilled_bytes(size);
  gather(version, copy_from_kept_child(version, {block.get(), size}));
  return texts_.insert(version, std::make_shared<const Text>(std::string_view(block.get(), size), block),
                       size + sizeof(Text));
}

}  // namespace stoa
