#include "gitbridge/diff/file_reader.hpp"

#include <algorithm>

#include "base/utf8.hpp"
#include "gitbridge/search/readings.hpp"

namespace stoa::git {

bool FileReader::can_read(BlobId blob) const {
  if (blob == no_blob) return false;
  const BlobState state = snapshot_.state.blob(blob);
  return state.is_indexed() && state.size() <= snapshot_.state.header().max_file_size;
}

std::shared_ptr<const Text> FileReader::text_of(BlobId blob) {
  std::unique_lock lock(texts_->mutex);
  if (const std::shared_ptr<const Text>* kept = texts_->kept.find(blob)) return *kept;
  lock.unlock();
  const std::shared_ptr<const Text> text = searcher_.text(snapshot_.state.blob(blob).version());
  lock.lock();
  return texts_->kept.insert(blob, text, sizeof(Text) + text->size());
}

std::shared_ptr<const FileLines> FileReader::read(BlobId blob) {
  // This is about what the windows of a comparison take.
  constexpr std::size_t window_bytes = 3 << 10;
  if (const std::shared_ptr<const FileLines>* kept = kept_.find(blob)) return *kept;
  const BlobState state = snapshot_.state.blob(blob);
  const auto read_whole = [this, blob] {
    std::shared_ptr<const Text> text = text_of(blob);
    bytes_read_ += text->size();
    if (kept_.find(blob) != nullptr) kept_.add_cost(blob, text->size());
    return text;
  };
  const bool is_utf16 = state.kind() == BlobKind::utf16;
  const auto lines = is_utf16 ? std::make_shared<const FileLines>(read_whole())
                              : std::make_shared<const FileLines>(
                                    FileLines::Source{&searcher_, state.version(), state.size(), read_whole});
  const std::size_t cost = is_utf16 ? state.size() : std::min<std::size_t>(state.size(), window_bytes);
  bytes_read_ += cost;
  return kept_.insert(blob, lines, sizeof(FileLines) + cost);
}

bool FileReader::needs_no_decoding(BlobId blob) const {
  return snapshot_.state.blob(blob).kind() == BlobKind::utf8 && encodings_.are_all_guessed();
}

Occurrence FileReader::show(const LinePlace& place) {
  TextLine shown;
  if (needs_no_decoding(place.blob)) {
    const std::shared_ptr<const FileLines> lines = read(place.blob);
    const std::string_view line = lines->line(place.line);
    const Offset start = lines->start(place.line);
    const bool has_line_break = start + line.size() < lines->byte_count();
    shown = {start, cut_line({line.data(), line.size() + (has_line_break ? 1 : 0)})};
  } else {
    const std::shared_ptr<const Text> text = text_of(place.blob);
    const std::vector<TextLine> all = lines_in(
        text->bytes(), readings_of(text->bytes(), encodings_.at(place.blob, place.path), /*exact=*/false));
    if (place.line < all.size()) shown = all[place.line];
  }
  struct Owner {
    std::string text;
    MatchDetails details;
  };
  const auto owner = std::make_shared<Owner>(Owner{std::move(shown.text)});
  owner->details.excerpt = owner->text;
  return {.offset = shown.offset,
          .line = place.line + 1,
          .column = 1,
          .text = owner->text,
          .text_offset = shown.offset,
          .details = {owner, &owner->details}};
}

std::string FileReader::show_all(const LinePlace& place) {
  const std::shared_ptr<const FileLines> lines = read(place.blob);
  std::string all;
  for (std::uint32_t number = place.line; number < place.end(); ++number) {
    const std::string_view line = lines->line(number);
    all += utf8::is_valid(line) ? std::string(line) : to_utf8(line, encodings_.at(place.blob, place.path));
    all += '\n';
  }
  return all;
}

}  // namespace stoa::git
