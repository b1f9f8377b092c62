#include "gitbridge/trace/trace.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include <stoa/error.hpp>
#include <stoa/prefilter.hpp>
#include <stoa/tracer.hpp>

#include "base/sorting.hpp"
#include "base/utf8.hpp"
#include "gitbridge/search/encoding_map.hpp"
#include "gitbridge/search/foreign_versions.hpp"
#include "gitbridge/search/readings.hpp"

namespace stoa::git {
namespace {

constexpr std::uint32_t least_min_length = 4;
constexpr std::size_t longest_text = std::size_t{4} << 20;

/// Returns a prefilter for any one of the text's characters that another encoding may spell otherwise.
Prefilter any_beyond_ascii(std::string_view text) {
  std::u32string codes = utf8::decode_all(text);
  std::erase_if(codes, [](char32_t code) { return code < 0x80; });
  sort_distinct(codes);
  return codes.empty() ? any_of({}) : text_prefilter({step_for(codes)});
}

class HistoryTrace {
 public:
  HistoryTrace(const ScopedSnapshot& scoped, std::string_view text, std::uint32_t min_length)
      : scoped_(scoped),
        snapshot_(scoped.snapshot()),
        searcher_(snapshot_.segments),
        encodings_(scoped, searcher_, ""),
        tracer_(searcher_, text, min_length,
                [this](std::uint32_t one, std::uint32_t other) {
                  return is_older(holders_[one], holders_[other]);
                }),
        beyond_ascii_(any_beyond_ascii(text)) {}

  std::vector<TracedStretch> run() {
    tracer_.search([&](VersionId version) {
      return state_of(version).kind() != BlobKind::utf16 ? number_for({{blob_of(version)}}) : std::nullopt;
    });
    for (const VersionId version : versions_to_decode()) credit_decoded(version);
    return placed(tracer_.stretches());
  }

 private:
  /// A blob as it stands in the oldest selected commit that has it.
  struct Holder {
    BlobReading reading;
    std::optional<Encoding> encoding;  // None for its own bytes.
    std::uint32_t rank = 0;
    std::string_view path;
  };

  static bool is_older(const Holder& one, const Holder& other) {
    return std::tie(other.rank, one.path) < std::tie(one.rank, other.path);
  }

  BlobId blob_of(VersionId version) const { return BlobId{snapshot_.segments.label_of(version)}; }
  BlobState state_of(VersionId version) const { return snapshot_.state.blob(blob_of(version)); }

  /// Finds the holder's oldest commit and path, keeps it, and returns its number. There is none if no
  /// selected commit has the blob.
  Tracer::Holder number_for(Holder holder) {
    if (snapshot_.state.blob(holder.reading.blob).size() > snapshot_.state.header().max_file_size)
      return std::nullopt;
    for (const CommittedFile& file : scoped_.files_with(holder.reading)) {
      for (const Interval preorders : file.preorders) {
        const std::optional<std::uint32_t> rank = scoped_.selection().oldest(preorders);
        const Holder here{.rank = rank.value_or(0), .path = snapshot_.history.name_of(file.path)};
        if (!rank || (!holder.path.empty() && !is_older(here, holder))) continue;
        holder.rank = here.rank;
        holder.path = here.path;
      }
    }
    if (holder.path.empty()) return std::nullopt;
    holders_.push_back(std::move(holder));
    return static_cast<std::uint32_t>(holders_.size() - 1);
  }

  // A stretch of plain ASCII is found in a blob's own bytes, unless the encoding has shifts.
  std::vector<VersionId> versions_to_decode() {
    std::vector<VersionId> versions;
    const auto add = [&](const Prefilter& encoded, const auto& is_wanted) {
      std::ranges::copy_if(searcher_.versions_with(encoded), std::back_inserter(versions),
                           [&](VersionId version) { return is_wanted(state_of(version).kind()); });
    };
    for (const Encoding& encoding : encodings_.all()) {
      const bool is_guess = encoding == Encoding::guessed();
      if (is_guess && !snapshot_.state.has(BlobKind::legacy)) continue;
      add(encoding.keeps_ascii() ? encoding.encode(beyond_ascii_) : shift_prefilter(encoding),
          [&](BlobKind kind) { return kind == BlobKind::legacy || (kind == BlobKind::utf8 && !is_guess); });
    }
    if (snapshot_.state.has(BlobKind::utf16)) {
      const Prefilter prefilter = tracer_.prefilter();
      add(any_of({Encoding::utf16le().encode(prefilter), Encoding::utf16be().encode(prefilter)}),
          [](BlobKind kind) { return kind == BlobKind::utf16; });
    }
    sort_distinct(versions);
    return versions;
  }

  /// Lets the tracer read a version in each of its encodings.
  void credit_decoded(VersionId version) {
    if (!scoped_.holds({blob_of(version)})) return;
    const std::shared_ptr<const Text> text = searcher_.text(version);
    for (const EncodingMap::Choice& choice : encodings_.of(blob_of(version))) {
      const Encoding encoding =
          has_utf16_mark(text->bytes()) ? Encoding::of_utf16(text->bytes()) : choice.encoding;
      const Decoded decoded = encoding.decode(text->bytes());
      if (state_of(version).kind() == BlobKind::utf8 && !is_clean(decoded)) continue;
      tracer_.read(decoded.text,
                   encoding.keeps_ascii() ? Tracer::Stretches::beyond_ascii : Tracer::Stretches::all, [&] {
                     return number_for({choice.reading, encoding});
                   });
    }
  }

  /// Returns the stretches with their commits, paths and lines. They are taken by holder, so that each is
  /// read once.
  std::vector<TracedStretch> placed(const std::vector<CommonStretch>& stretches) {
    std::vector<std::size_t> by_holder(stretches.size());
    std::iota(by_holder.begin(), by_holder.end(), 0);
    std::ranges::stable_sort(by_holder, {}, [&](std::size_t number) { return stretches[number].holder; });
    std::vector<TracedStretch> results(stretches.size());
    for (auto next = by_holder.begin(); next != by_holder.end();) {
      const std::uint32_t number = stretches[*next].holder;
      const Holder& holder = holders_[number];
      std::shared_ptr<const Text> text = searcher_.text(snapshot_.state.blob(holder.reading.blob).version());
      const Decoded decoded = holder.encoding ? holder.encoding->decode(text->bytes()) : Decoded();
      if (holder.encoding) text = Text::of(decoded.text);
      for (; next != by_holder.end() && stretches[*next].holder == number; ++next) {
        const CommonStretch& stretch = stretches[*next];
        const Offset offset = std::min(stretch.offset_in(text->bytes()), text->size());
        results[*next] = {stretch.begin,
                          stretch.end - stretch.begin,
                          scoped_.selection().commit(holder.rank),
                          std::string(holder.path),
                          holder.encoding ? decoded.source_offset(offset) : offset,
                          text->line_at(offset) + 1};
      }
    }
    return results;
  }

  const ScopedSnapshot& scoped_;
  const Snapshot& snapshot_;
  Searcher searcher_;
  EncodingMap encodings_;
  std::vector<Holder> holders_;
  Tracer tracer_;
  Prefilter beyond_ascii_;
};

}  // namespace

std::vector<TracedStretch> trace(const ScopedSnapshot& scoped, std::string_view text,
                                 std::uint32_t min_length) {
  check_trace(text, min_length);
  return HistoryTrace(scoped, text, min_length).run();
}

void check_trace(std::string_view text, std::uint32_t min_length) {
  if (min_length < least_min_length)
    throw Error(ErrorCode::usage, "--min-length must be at least 4, or nearly everything would match");
  if (text.size() > longest_text)
    throw Error(ErrorCode::limit, "a text to trace can be at most 4 MiB; trace it in parts");
}

}  // namespace stoa::git
