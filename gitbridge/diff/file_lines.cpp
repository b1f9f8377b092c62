#include "gitbridge/diff/file_lines.hpp"

#include <algorithm>
#include <cassert>

#include "base/utf8.hpp"
#include "gitbridge/search/readings.hpp"
#include "gitbridge/text/classify.hpp"

namespace stoa::git {
FileLines::FileLines(std::shared_ptr<const Text> text) : text_(std::move(text)) {
  if (has_utf16_mark(bytes())) text_ = Text::of(Encoding::of_utf16(bytes()).decode(bytes()).text);
  const std::string_view all = bytes();
  starts_.reserve(text_->line_at(text_->size()) + 2);
  for (std::size_t start = 0; start < all.size(); start = std::min(all.find('\n', start), all.size()) + 1)
    starts_.push_back(static_cast<Offset>(start));
  starts_.push_back(text_->size());
  keys_.resize(size());
}

std::string_view FileLines::line(std::uint32_t line) const {
  assert(line < size());
  const std::string_view whole = bytes().substr(starts_[line], starts_[line + 1] - starts_[line]);
  return whole.substr(0, whole.size() - (whole.ends_with('\n') ? 1 : 0));
}

const Tokens& FileLines::tokens(std::uint32_t number) const {
  return tokens_.try_emplace(number, line(number)).first->second;
}

bool FileLines::is_trivial(std::uint32_t number) const {
  return std::ranges::none_of(line(number), is_word_byte);
}

const std::vector<std::uint64_t>& FileLines::sorted_keys() const {
  if (!sorted_keys_.empty()) return sorted_keys_;
  for (std::uint32_t number = 0; number < size(); ++number) {
    if (!is_trivial(number)) sorted_keys_.push_back(key(number));
  }
  std::ranges::sort(sorted_keys_);
  return sorted_keys_;
}

float FileLines::kinship_with(const FileLines& other) const {
  std::vector<std::uint64_t> common;
  std::ranges::set_intersection(sorted_keys(), other.sorted_keys(), std::back_inserter(common));
  return common.empty() ? 0
                        : 2 * static_cast<float>(common.size()) /
                              static_cast<float>(sorted_keys().size() + other.sorted_keys().size());
}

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
  if (const std::shared_ptr<const FileLines>* kept = kept_.find(blob)) return *kept;
  const auto lines = std::make_shared<const FileLines>(text_of(blob));
  return kept_.insert(blob, lines, sizeof(FileLines) + lines->bytes().size());
}

Occurrence FileReader::show(const LinePlace& place) {
  const BlobState state = snapshot_.state.blob(place.blob);
  const std::shared_ptr<const FileLines> lines = read(place.blob);
  if (place.line >= lines->size()) throw_damaged("a line lies outside its version");
  TextLine shown;
  if (state.kind() == BlobKind::utf8 && encodings_.all() == std::vector{Encoding::guessed()}) {
    const std::string_view line = lines->line(place.line);
    shown = {lines->start(place.line), cut_line(std::string_view(line.data(), lines->start(place.line + 1) -
                                                                                  lines->start(place.line)))};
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

}  // namespace stoa::git
