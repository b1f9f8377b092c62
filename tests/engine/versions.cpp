#include "tests/engine/versions.hpp"

#include <array>

#include <doctest/doctest.h>

namespace stoa::test {
namespace {

std::string describe(Match match, std::size_t line, std::size_t column, std::string_view text) {
  return std::to_string(match.offset) + '+' + std::to_string(match.length) + '~' +
         std::to_string(match.errors) + " at " + std::to_string(line) + ':' + std::to_string(column) + ' ' +
         std::string(text);
}

Addition addition_of(const Drafted& draft, const std::vector<Version>& versions, bool realigns) {
  Addition addition{.text = Text::of(draft.text),
                    .alignment = draft.alignment,
                    .label = static_cast<Label>(versions.size())};
  std::vector<Parent> parents;
  for (Run& run : *addition.alignment) {
    const Version& parent = versions[raw(run.parent)];
    run.parent = parent.id;
    if (std::ranges::count(parents, parent.id, &Parent::id) > 0) continue;
    addition.parents.push_back(parent);
    parents.push_back({parent.id, parent.text->bytes()});
  }
  if (realigns) addition.alignment = align(draft.text, parents, 4);
  return addition;
}

}  // namespace

std::string random_string(std::mt19937& random, std::string_view letters, std::size_t size) {
  std::string text(size, ' ');
  for (char& letter : text) letter = letters[random() % letters.size()];
  return text;
}

Drafts random_drafts(std::mt19937& random, const std::vector<std::string>& pieces, std::size_t count) {
  const auto below = [&](std::size_t end) { return static_cast<Offset>(random() % end); };
  Drafts drafts;
  while (drafts.size() < count) {
    Drafted draft;
    const auto add_pieces = [&](std::size_t most) {
      for (std::size_t left = below(most + 1); left > 0; --left) draft.text += pieces[below(pieces.size())];
    };
    if (drafts.empty() || below(12) == 0) add_pieces(60);
    Offset parent =
        drafts.empty()
            ? 0
            : static_cast<Offset>(drafts.size() - 1 - below(std::min<std::size_t>(drafts.size(), 4)));
    Offset cursor = 0;
    for (std::size_t runs = drafts.empty() ? 0 : below(5); runs > 0 && draft.text.size() < 300; --runs) {
      if (below(5) == 0) parent = below(drafts.size());
      const std::string& source = drafts[parent].text;
      if (below(5) == 0 || cursor > source.size()) cursor = below(source.size() + 1);
      const auto rest = static_cast<Offset>(source.size() - cursor);
      const Offset length = runs == 1 && below(3) > 0 ? rest : below(rest + 1);
      draft.alignment.push_back({static_cast<Offset>(draft.text.size()), length, VersionId{parent}, cursor});
      draft.text += source.substr(cursor, length);
      cursor += length + below(4);
      if (runs > 1 || below(4) == 0) add_pieces(3);
    }
    drafts.push_back(std::move(draft));
  }
  return drafts;
}

Way random_way(std::mt19937& random) {
  const std::array<Offset, 7> limits = {1, 2, 3, 5, 8, 16, 40};
  const std::array<std::size_t, 4> grown = {0, 0, 300, 1'000'000};
  return {{limits[random() % limits.size()], grown[random() % grown.size()],
           random() % 2 == 0 ? 200U : 1'000'000U, random() % 2 == 0 ? Trimming::all : Trimming::grown},
          random() % 2 == 0 ? 1 + random() % 9 : 0,
          random() % 4 == 0,
          random() % 3 != 0};
}

std::string random_part(std::mt19937& random, const Drafts& drafts, std::size_t longest) {
  for (;;) {
    const std::string& text = drafts[random() % drafts.size()].text;
    if (!text.empty()) return text.substr(random() % text.size(), 1 + random() % longest);
  }
}

Drafts edited_all_over(std::mt19937& random, std::size_t versions, std::size_t runs) {
  constexpr std::string_view letters = "abcdefghijklmnopqrs\n";
  constexpr Offset size = 12'000;
  Drafts drafts = {{random_string(random, letters, size), {}}};
  while (drafts.size() < versions) {
    Drafted draft;
    for (std::size_t run = 0; run < runs; ++run) {
      const std::size_t parent = drafts.size() - 1 - (random() % 6 == 0 && drafts.size() > 1 ? 1 : 0);
      const auto start = static_cast<Offset>(draft.text.size());
      const auto share = static_cast<Offset>(size / runs);
      const Offset length = run + 1 < runs ? 1 + static_cast<Offset>(random() % (2 * share)) : size;
      // Now and then a short run comes from anywhere.
      const bool is_moved = random() % 8 == 0;
      const Offset source = is_moved ? static_cast<Offset>(random() % size) : std::min(start, size);
      const std::string part =
          drafts[parent].text.substr(source, is_moved ? std::min<Offset>(length, 200) : length);
      draft.alignment.push_back(
          {start, static_cast<Offset>(part.size()), static_cast<VersionId>(parent), source});
      draft.text += part + random_string(random, letters, random() % 3);
    }
    draft.text += random_string(random, letters, size - std::min<std::size_t>(size, draft.text.size()));
    drafts.push_back(std::move(draft));
  }
  return drafts;
}

Batch::Sink into(SegmentSet& segments) {
  return [&segments](std::string bytes) { segments.add(Segment(std::move(bytes))); };
}

SegmentSet build_segments(const Drafts& drafts, const Way& way) {
  SegmentSet segments;
  std::vector<Version> versions;
  const std::size_t step = way.flush_every > 0 ? way.flush_every : drafts.size();
  std::optional<Batch> batch;
  std::optional<Builder> builder;
  for (const Drafted& draft : drafts) {
    if (!builder || (way.updates && versions.size() % step == 0)) {
      builder.reset();
      batch.emplace(segments, way.options, into(segments));
      builder.emplace(*batch);
    }
    versions.push_back(builder->add(addition_of(draft, versions, way.realigns)));
    if (versions.size() % step == 0) builder->flush();
  }
  if (builder) builder->flush();
  return segments;
}

Report searched(const SegmentSet& segments, const Matcher& matcher, bool scan) {
  struct Collector : HitSink {
    explicit Collector(const SegmentSet& searched) : segments(searched) {}
    bool take(VersionId version, std::vector<Hit>&& hits) override {
      std::vector<std::string>& lines = report[segments.label_of(version)];
      for (const Hit& hit : hits) {
        lines.push_back(describe({hit.offset, hit.details->length, hit.details->errors}, hit.line,
                                 hit.details->column, hit.details->excerpt));
      }
      return true;
    }
    const SegmentSet& segments;
    Report report;
  } collector(segments);
  Searcher searcher(segments);
  searcher.search(matcher, searcher.look_up(scan ? Prefilter() : matcher.prefilter()), collector);
  return collector.report;
}

Report census_report(const SegmentSet& segments, const Matcher& matcher, unsigned threads, bool scan) {
  Candidates candidates = Searcher(segments).look_up(scan ? Prefilter() : matcher.prefilter());
  if (threads > 1) candidates.count = std::max<std::uint64_t>(candidates.count, 1000);
  return report_of(segments, Census(segments, matcher, candidates, {.threads = threads}));
}

Report report_of(const SegmentSet& segments, const Census& census) {
  Report report;
  for (const Census::Entry& entry : census.entries()) {
    const std::vector<Hit> hits = census.hits_of(entry);
    REQUIRE(hits.size() == entry.findings->size());
    for (const Hit& hit : hits) {
      report[segments.label_of(entry.version)].push_back(
          describe({hit.offset, hit.details->length, hit.details->errors}, hit.line, hit.details->column,
                   hit.details->excerpt));
    }
  }
  return report;
}

Report expected(const Drafts& drafts, const Matcher& matcher) {
  Report report;
  for (Label label = 0; label < drafts.size(); ++label) {
    const std::string_view text = drafts[label].text;
    for (const Match& match : matches_in(text, matcher)) {
      const std::string_view before = text.substr(0, match.offset);
      const std::size_t start = before.rfind('\n') + 1;
      std::string_view line = text.substr(start, text.find('\n', start) - start);
      if (line.ends_with('\r') && start + line.size() < text.size()) line.remove_suffix(1);
      REQUIRE(line.size() <= excerpt_bytes);
      report[label].push_back(describe(match, static_cast<std::size_t>(std::ranges::count(before, '\n')),
                                       match.offset - start, line));
    }
  }
  return report;
}

}  // namespace stoa::test
