#include "gitbridge/search/blob_census.hpp"

#include <algorithm>
#include <array>

#include "base/sorting.hpp"
#include "base/utf8.hpp"

namespace stoa::git {
namespace {

std::string_view line_from_start(std::string_view text, std::size_t start) {
  const std::size_t end = text.find('\n', start);
  const std::string_view line = text.substr(start, end - start);
  return end != std::string_view::npos && line.ends_with('\r') ? line.substr(0, line.size() - 1) : line;
}

Order selection_with_parents(const ScopedSnapshot& scoped) {
  if (scoped.selection().is_everything()) return scoped.selection();
  std::vector<CommitId> commits = scoped.selection().all();
  for (std::uint32_t rank = 0; rank < scoped.selection().size(); ++rank) {
    for (const CommitId parent : scoped.graph().parents(commits[rank])) commits.push_back(parent);
  }
  sort_distinct(commits);
  return {commits, scoped.graph()};
}

/// An origin is the address of a list of findings, which is even, or else an odd number for a version.
std::uintptr_t origin_of(const Findings* findings) { return reinterpret_cast<std::uintptr_t>(findings); }
std::uintptr_t origin_of(const Survey::Entry& found) { return std::uintptr_t{raw(found.origin)} << 1 | 1; }

}  // namespace

BlobCensus::BlobCensus(BlobSearch& search, Quota quota, Detail detail)
    : search_(search), quota_(quota), detail_(detail) {
  const SegmentSet& segments = search.scoped().snapshot().segments;
  std::vector<VersionId> whole = search.versions_to_decode();
  ask_engine(std::vector(whole), whole);
  if (survey_) {
    add_survey();
  } else {
    add_census(whole);
  }
  sort_distinct(whole);
  for (const VersionId version : whole) read_whole(BlobId{segments.label_of(version)});
  read_binary_blobs();
  list_by_blob();
}

BlobCensus::BlobCensus(const BlobCensus& counted, std::span<const Entry* const> entries, unsigned threads)
    : search_(counted.search_), quota_(counted.quota_), detail_(Detail::lines), mutex_(counted.mutex_) {
  std::vector<VersionId> versions;
  for (const Entry* entry : entries) {
    if (entry->findings != nullptr) {
      entries_.push_back(*entry);
    } else {
      versions.push_back(search_.scoped().snapshot().state.blob(entry->blob).version());
    }
  }
  if (!versions.empty()) {
    radix_sort(versions, std::identity());
    census_.emplace(counted.survey_.value().census_of(versions, {quota_, threads}));
    std::vector<VersionId> whole;
    add_census(whole);
    const std::lock_guard lock(*mutex_);
    for (const VersionId version : whole)
      read_whole(BlobId{search_.scoped().snapshot().segments.label_of(version)});
  }
  list_by_blob();
}

void BlobCensus::list_by_blob() {
  by_blob_.resize(entries_.size());
  for (std::uint32_t number = 0; number < entries_.size(); ++number)
    by_blob_[number] = {entries_[number].blob, number};
  radix_sort(by_blob_, &BlobEntry::blob);
}

std::vector<const BlobCensus::Entry*> BlobCensus::entries_at(PathId path,
                                                             std::span<const BlobId> blobs) const {
  std::vector<const Entry*> found;
  for (const BlobId blob : blobs) {
    for (auto entry = std::ranges::lower_bound(by_blob_, blob, {}, &BlobEntry::blob);
         entry != by_blob_.end() && entry->blob == blob; ++entry) {
      if (entries_[entry->number].holds_at(path)) found.push_back(&entries_[entry->number]);
    }
  }
  return found;
}

void BlobCensus::add_census(std::vector<VersionId>& whole) {
  const SegmentSet& segments = search_.scoped().snapshot().segments;
  entries_.reserve(entries_.size() + census_->entries().size());
  for (const Census::Entry& found : census_->entries()) {
    if (!add_undecoded(found, BlobId{segments.label_of(found.version)})) whole.push_back(found.version);
  }
}

void BlobCensus::add_survey() {
  entries_.reserve(survey_->entries().size());
  for (const Survey::Entry& found : survey_->entries()) {
    entries_.push_back({.blob = BlobId{found.label},
                        .apart = found.apart,
                        .matches = found.matches,
                        .origin = origin_of(found)});
  }
}

// Commits outside the selection say where a match came from and which refs have it. But binary blobs are slow
// to read, and most searches of a few commits, such as those of a hook, find nothing. So the others are read
// only once something is found in the selected commits or their parents.
void BlobCensus::read_binary_blobs() {
  const std::vector<BlobId> blobs = search_.binary_blobs();
  if (blobs.empty()) return;
  const ScopedSnapshot& scoped = search_.scoped();
  const Order near = selection_with_parents(scoped);
  std::vector<BlobId> others;
  for (const BlobId blob : blobs) {
    if (scoped.is_held_by(near, {blob})) {
      read_whole(blob);
    } else {
      others.push_back(blob);
    }
  }
  const auto is_near = [&](const Entry& entry) { return scoped.is_held_by(near, {entry.blob}); };
  if (others.empty() || std::ranges::none_of(entries_, is_near)) return;
  for (const BlobId blob : others) read_whole(blob);
}

void BlobCensus::read_whole(BlobId blob) {
  const auto wants = [&](BlobId) { return search_.may_matter(blob); };
  const auto take = [&](const BlobReading& reading, Occurrences&& hits) {
    add_whole(reading, std::move(hits));
    return true;
  };
  search_.report_whole(blob, {wants, take, quota_});
}

void BlobCensus::ask_engine(const std::vector<VersionId>& left_out, std::vector<VersionId>& put_off) {
  const ScopedSnapshot& scoped = search_.scoped();
  const SegmentSet& segments = scoped.snapshot().segments;
  const bool surveys = (detail_ == Detail::counts || detail_ == Detail::raw_counts) &&
                       Survey::serves(segments, search_.matcher(), search_.candidates());
  // Without their lines, nothing tells whether matches outlast the decoding by a named encoding.
  const bool distrusts_bytes = surveys && !search_.is_exact() && !search_.encodings().are_all_guessed();
  const auto wants = [&](VersionId version) {
    const BlobId blob{segments.label_of(version)};
    BlobSearch::Use use = search_.use_of(scoped.snapshot().state.blob(blob));
    if (distrusts_bytes && use == BlobSearch::Use::if_readable) use = BlobSearch::Use::after_decoding;
    if (use == BlobSearch::Use::none || std::ranges::binary_search(left_out, version) ||
        !scoped.is_in_sight(blob))
      return false;
    if (use != BlobSearch::Use::after_decoding && scoped.has_all_paths()) return true;
    // The scope remembers its answers about paths, so only one thread may ask it.
    const std::lock_guard lock(*mutex_);
    if (use != BlobSearch::Use::after_decoding) return scoped.may_have_held(blob);
    put_off.push_back(version);
    return false;
  };
  const CensusOptions options{quota_, search_.threads(), wants};
  if (surveys) {
    survey_.emplace(segments, search_.matcher(), search_.candidates(), options);
  } else {
    census_.emplace(segments, search_.matcher(), search_.candidates(), options);
  }
}

bool BlobCensus::add_undecoded(const Census::Entry& found, BlobId blob) {
  const BlobState state = search_.scoped().snapshot().state.blob(blob);
  const auto is_readable = [](const Finding& finding) { return BlobSearch::is_readable(*finding.details); };
  if (detail_ == Detail::raw_lines || detail_ == Detail::raw_counts ||
      search_.use_of(state) == BlobSearch::Use::as_they_are ||
      (state.kind() == BlobKind::legacy && std::ranges::all_of(*found.findings, is_readable))) {
    entries_.push_back({.blob = blob,
                        .matches = found.matches,
                        .origin = origin_of(found.findings),
                        .findings = found.findings});
    return true;
  }
  // Where no encoding is named, each line is decoded alone, and keeps its matches.
  if (state.kind() != BlobKind::legacy || !search_.encodings().are_all_guessed()) return false;
  const Findings* decoded = with_lines_decoded(found);
  entries_.push_back(
      {.blob = blob, .matches = found.matches, .origin = origin_of(decoded), .findings = decoded});
  return true;
}

const Findings* BlobCensus::with_lines_decoded(const Census::Entry& found) {
  const auto [known, is_new] = decoded_findings_.try_emplace(found.findings);
  if (!is_new) return &known->second;
  Findings& findings = known->second;
  findings = *found.findings;
  std::vector<Hit> hits;
  for (std::size_t next = 0; next < findings.size(); ++next) {
    const MatchDetails& details = *findings[next].details;
    if (details.utf8_line) continue;
    const auto [decoded, is_unseen] = decoded_details_.try_emplace(&details, details);
    findings[next].details = &decoded->second;
    if (!is_unseen) continue;
    std::string_view line = details.excerpt;
    std::shared_ptr<const Text> text;
    // An excerpt of this length may have been cut, so the whole line is read.
    if (line.size() >= excerpt_bytes) {
      if (hits.empty()) hits = census_->hits_of(found);
      const std::lock_guard lock(*mutex_);
      text = search_.searcher().text(found.version);
      line = line_from_start(text->bytes(), hits[next].offset - details.column);
    }
    decoded->second.line_hash = hash_of(Encoding::guessed().decode(line).text);
    decoded->second.text_hash = hash_of(Encoding::guessed().decode(utf8::without_mark(line)).text);
  }
  return &findings;
}

void BlobCensus::add_whole(const BlobReading& reading, Occurrences hits) {
  WholeBlob& whole = whole_blobs_.emplace_back(WholeBlob{reading.paths, std::move(hits)});
  std::uint64_t matches = 0;
  for (const Occurrence& hit : whole.hits) {
    whole.findings.push_back({hit.details.get(), hit.offset, hit.line - 1});
    matches += hit.details->count;
  }
  entries_.push_back({.blob = reading.blob,
                      .matches = matches,
                      .origin = origin_of(&whole.findings),
                      .findings = &whole.findings,
                      .whole = &whole});
}

Occurrences BlobCensus::hits_of(const Entry& entry) const {
  if (entry.findings == nullptr) {
    const BlobCensus alone(*this, std::array{&entry}, /*threads=*/1);
    if (alone.entries_.empty()) throw_damaged("a match is on no line");
    return alone.hits_of(alone.entries_.front());
  }
  if (entry.whole != nullptr) return entry.whole->hits;
  const VersionId version = search_.scoped().snapshot().state.blob(entry.blob).version();
  const Census::Entry& found =
      *std::ranges::lower_bound(census_.value().entries(), version, {}, &Census::Entry::version);
  if (found.findings == entry.findings) return as_they_are(census_->hits_of(found));
  // Its lines have been decoded.
  std::unique_lock lock(*mutex_);
  const std::shared_ptr<const Text> text = search_.reader().text_of(entry.blob);
  lock.unlock();
  return search_.reader().hits_in(text->bytes(), Encoding::guessed(), quota_);
}

}  // namespace stoa::git
