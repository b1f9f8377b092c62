#include "gitbridge/story/matching_lines.hpp"

#include <algorithm>

#include "base/sorting.hpp"

namespace stoa::git {

MatchingLines::MatchingLines(const MatchHistory& history)
    : history_(history),
      blind_spots_(history.scoped, history.search),
      reader_(history.scoped.snapshot(), history.search.searcher(), history.search.encodings()) {}

// Nothing is known of the paths outside the scope.
bool MatchingLines::may_change_matches(CommitId commit, PathId path) const {
  const MatchedPath* matched = find_path(history_.unfiltered_paths(), path);
  if (matched != nullptr) return matched->change_in(commit) != nullptr;
  return !history_.scoped.has_all_paths() &&
         !history_.scoped.has_path(history_.scoped.snapshot().history.name_of(path));
}

MatchingLines::File* MatchingLines::file_at(PathId path) {
  if (const auto known = files_.find(path); known != files_.end()) return &known->second;
  const MatchedPath* matched = find_path(history_.unfiltered_paths(), path);
  if (matched == nullptr) return nullptr;
  const MatchedPath& lined = history_.with_lines(*matched);
  File file{lined.census(), {lined, history_.scoped.graph()}, {}};
  for (PathLine& line : git::lines_at(lined, history_.scoped, tally))
    file.lines.emplace(line.key, std::move(line));
  return &files_.emplace(path, std::move(file)).first->second;
}

std::shared_ptr<const Occurrences> MatchingLines::hits_in(LinePlace& place) {
  const File* file = file_at(place.path);
  const BlobCensus::Entry* version =
      file != nullptr ? file->versions.find(history_.scoped.graph().preorder(place.commit)) : nullptr;
  if (version == nullptr) return std::make_shared<const Occurrences>();
  place.blob = version->blob;
  if (const std::shared_ptr<const Occurrences>* kept = hits_.find(version)) return *kept;
  Occurrences hits = file->census.hits_of(*version);
  erase_repeats(hits, [](const Occurrence& hit) { return std::pair(hit.line, key_of(*hit.details, tally)); });
  const std::size_t count = hits.size();
  return hits_.insert(version, std::make_shared<const Occurrences>(std::move(hits)), count);
}

std::optional<Occurrence> MatchingLines::hit_at(LinePlace place) {
  const std::shared_ptr<const Occurrences> hits = hits_in(place);
  const auto hit = std::ranges::lower_bound(*hits, place.line + 1, {}, &Occurrence::line);
  return hit != hits->end() && hit->line == place.line + 1 ? std::optional(*hit) : std::nullopt;
}

std::uint32_t MatchingLines::lines_of(const Occurrence& hit, BlobId blob) {
  if (hit.details->later_lines_hash == 0 || !reader_.can_read(blob)) return 1;
  const std::shared_ptr<const FileLines> file = reader_.read(blob);
  // The lines of a file in UTF-16 are read as UTF-8, and so are the details of its matches.
  const bool is_decoded = history_.scoped.snapshot().state.blob(blob).kind() == BlobKind::utf16;
  const Offset end = is_decoded ? file->start(hit.line - 1) + hit.details->column + hit.details->length
                                : hit.offset + hit.length;
  if (!is_decoded) file->look_around(hit.offset);
  return std::max(file->line_at(std::min(end, file->byte_count()) - 1) + 2, hit.line + 1) - hit.line;
}

Chapter* MatchingLines::chapter_at(const LinePlace& place) {
  LinePlace line = place;
  return chapter_of_line(line);
}

// Of the pieces of a line that a formatter has broken, the first that holds the snippet counts.
Chapter* MatchingLines::chapter_at(SteppedLine& place) {
  for (LinePlace piece = place; piece.line < place.line + std::max(place.pieces, 1U); ++piece.line) {
    Chapter* chapter = chapter_of_line(piece);
    if (chapter == nullptr) continue;
    static_cast<LinePlace&>(place) = piece;
    return chapter;
  }
  return nullptr;
}

Chapter* MatchingLines::chapter_of_line(LinePlace& place) {
  if (const std::optional<Occurrence> hit = hit_at(place)) {
    place.count = lines_of(*hit, place.blob);
    const PathLine& line = file_at(place.path)->lines.at(key_of(*hit->details, tally));
    if (line.most < 2 || !reader_.can_read(place.blob)) return &chapter_of_span(place, line);
    return &follower_.chapter_at(place, hit->offset);
  }
  // The search has not looked at the paths outside its scope.
  if (!reader_.can_read(place.blob) || history_.scoped.has_path(place.path)) return nullptr;
  const std::shared_ptr<const FileLines> file = reader_.read(place.blob);
  std::string lines;
  for (std::uint32_t number = place.line; number < place.end(); ++number) {
    if (!file->has(number)) return nullptr;
    lines.append(file->line(number)) += '\n';
  }
  return history_.search.reader().matches(lines) ? &follower_.chapter_at(place) : nullptr;
}

Chapter& MatchingLines::chapter_of_span(const LinePlace& place, const PathLine& line) {
  std::vector<Chapter>& chapters = spans_[{place.path, line.key}];
  if (chapters.empty()) {
    const PlaceIn place_in = [&](CommitId commit) {
      LinePlace found{commit, place.path};
      const std::shared_ptr<const Occurrences> hits = hits_in(found);
      const auto first = std::ranges::find(*hits, line.key,
                                           [](const Occurrence& one) { return key_of(*one.details, tally); });
      if (first == hits->end()) throw_damaged("a file's changes do not add up");
      found.line = first->line - 1;
      found.count = lines_of(*first, found.blob);
      return found;
    };
    chapters = chapters_of(line.presence, place_in, lifetimes_, blind_spots_, history_.scoped);
    for (const Chapter& chapter : chapters) twins_.emplace(&chapter, chapters);
  }
  const std::uint32_t preorder = history_.scoped.graph().preorder(place.commit);
  const auto found = std::ranges::find_if(
      chapters, [&](const Chapter& chapter) { return contains(chapter.held, preorder); });
  if (found == chapters.end()) throw_damaged("a file's changes do not add up");
  return *found;
}

std::span<Chapter> MatchingLines::twins_of(const Chapter& chapter) {
  const auto twins = twins_.find(&chapter);
  return twins != twins_.end() ? twins->second : std::span<Chapter>();
}

Occurrence MatchingLines::show(const LinePlace& place) {
  const std::optional<Occurrence> hit = hit_at(place);
  return hit ? *hit : reader_.show(place);
}

}  // namespace stoa::git
