#include "gitbridge/diff/file_lines.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "base/utf8.hpp"
#include "gitbridge/search/readings.hpp"
#include "gitbridge/text/classify.hpp"

namespace stoa::git {
namespace {

/// Returns a line of a text with its LF. The text must not be UTF-16.
std::string_view whole_line_of(const Text& text, std::uint32_t line) {
  const Offset start = partition_point(0, text.size(), [&](Offset at) { return text.line_at(at) < line; });
  if (start == text.size()) throw_damaged("a line lies outside its version");
  const std::string_view rest = text.bytes().substr(start);
  return rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1);
}

}  // namespace

FileLines::FileLines(std::shared_ptr<const Text> text) : text_(std::move(text)) {
  if (has_utf16_mark(bytes())) text_ = Text::of(Encoding::of_utf16(bytes()).decode(bytes()).text);
  starts_.reserve(text_->line_at(text_->size()) + 2);
  starts_.push_back(0);
  find_line_ends(bytes(), starts_);
  if (starts_.back() != text_->size()) starts_.push_back(text_->size());
  keys_.resize(size());
}

std::uint32_t FileLines::line_at(Offset position) const {
  return static_cast<std::uint32_t>(std::ranges::upper_bound(starts_, position) - starts_.begin() - 1);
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
  const std::shared_ptr<const Text> text = text_of(place.blob);
  TextLine shown;
  if (snapshot_.state.blob(place.blob).kind() == BlobKind::utf8 && encodings_.are_all_guessed()) {
    const std::string_view line = whole_line_of(*text, place.line);
    shown = {static_cast<Offset>(line.data() - text->bytes().data()), cut_line(line)};
  } else {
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
