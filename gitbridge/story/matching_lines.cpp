#include "gitbridge/story/matching_lines.hpp"

#include <algorithm>

#include "base/sorting.hpp"

namespace stoa::git {

MatchingLines::MatchingLines(const MatchHistory& history)
    : history_(history),
      blind_spots_(history.scoped, history.search),
      finder_(history.scoped, history.search.searcher(), history.search.encodings(), candidates()) {}

LineSteps::Candidates MatchingLines::candidates() const {
  return [this](CommitId commit, PathId path) { return may_have_moved(commit, path); };
}

// Another file counts only if its own matches change, so that most commits cost the diff of one file.
bool MatchingLines::may_have_moved(CommitId commit, PathId path) const {
  const MatchedPath* matched = find_path(history_.unfiltered_paths(), path);
  if (matched == nullptr)
    return !history_.scoped.has_all_paths() &&
           !history_.scoped.has_path(history_.scoped.snapshot().history.name_of(path));
  return matched->change_in(commit) != nullptr;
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
  erase_repeats(hits, &Occurrence::line);
  const std::size_t count = hits.size();
  return hits_.insert(version, std::make_shared<const Occurrences>(std::move(hits)), count);
}

std::optional<Occurrence> MatchingLines::hit_at(LinePlace place) {
  const std::shared_ptr<const Occurrences> hits = hits_in(place);
  const auto hit = std::ranges::lower_bound(*hits, place.line + 1, {}, &Occurrence::line);
  return hit != hits->end() && hit->line == place.line + 1 ? std::optional(*hit) : std::nullopt;
}

bool MatchingLines::can_follow(BlobId blob) {
  return history_.search.matcher().reach().one_line() && finder_.reader().can_read(blob);
}

Chapter* MatchingLines::chapter_at(const LinePlace& place) {
  if (const std::optional<Occurrence> hit = hit_at(place)) {
    const std::uint64_t key = key_of(*hit->details, tally);
    Chapter* ready = ready_chapter(place, key);
    return ready != nullptr ? ready : followed_chapter(place, key);
  }
  if (!can_follow(place.blob) || history_.scoped.has_path(place.path)) return nullptr;
  const std::string line(finder_.reader().read(place.blob)->line(place.line));
  return history_.search.reader().matches(line + '\n') ? followed_chapter(place, hash_of(line)) : nullptr;
}

const Chapter* MatchingLines::likely_chapter_at(const LinePlace& place) {
  const std::optional<Occurrence> hit = hit_at(place);
  if (!hit) return nullptr;
  const std::uint64_t key = key_of(*hit->details, tally);
  if (const Chapter* ready = ready_chapter(place, key)) return ready;
  TextChapters& chapters = chapters_[{place.path, key}];
  if (const Chapter* given = chapters.given.find(place)) return given;
  if (const Chapter* likely = chapters.likely.find(place)) return likely;
  Chapter& chapter = chapters.followed[place];
  chapter = finder_.around(place, ChapterFinder::Breadth::everywhere);
  chapters.likely.add(chapter);
  return &chapter;
}

Chapter* MatchingLines::ready_chapter(const LinePlace& place, std::uint64_t key) {
  const PathLine& line = file_at(place.path)->lines.at(key);
  return line.most > 1 && can_follow(place.blob) ? nullptr : chapter_of_span(place.path, line);
}

Chapter* MatchingLines::chapter_of_span(PathId path, const PathLine& line) {
  std::optional<Chapter>& chapter = chapters_[{path, line.key}].of_span;
  if (chapter) return &*chapter;
  return &chapter.emplace(
      finder_.from_presence(path, line.presence, blind_spots_, [this, key = line.key, path](CommitId commit) {
        LinePlace found{commit, path};
        const std::shared_ptr<const Occurrences> hits = hits_in(found);
        const auto first =
            std::ranges::find(*hits, key, [](const Occurrence& one) { return key_of(*one.details, tally); });
        if (first == hits->end()) throw_damaged("a file's changes do not add up");
        found.line = first->line - 1;
        return found;
      }));
}

Chapter* MatchingLines::followed_chapter(const LinePlace& place, std::uint64_t key) {
  TextChapters& chapters = chapters_[{place.path, key}];
  if (Chapter* given = chapters.given.find(place)) return given;
  Chapter& chapter = chapters.followed[place];
  if (!chapter.lines) chapter = finder_.around(place, ChapterFinder::Breadth::everywhere);
  chapters.given.add(chapter);
  return &chapter;
}

Occurrence MatchingLines::show(const LinePlace& place) {
  const std::optional<Occurrence> hit = hit_at(place);
  return hit ? *hit : finder_.reader().show(place);
}

}  // namespace stoa::git
