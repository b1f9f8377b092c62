#include "gitbridge/diff/file_lines.hpp"

#include <algorithm>

#include <stoa/error.hpp>

#include "base/bytes.hpp"
#include "base/strings.hpp"
#include "base/system.hpp"
#include "gitbridge/text/classify.hpp"
#include "gitbridge/text/encoding.hpp"

namespace stoa::git {
namespace {

/// A window is read with room for this many more lines than are wanted, at so many bytes each.
constexpr std::uint32_t spare_lines = 12;
constexpr Offset bytes_per_line = 40;
/// Each window costs a walk through the versions before. The whole text is read once a line lies this far
/// from all windows, or once this many have been read.
constexpr std::uint32_t furthest_line = 400;
constexpr unsigned most_reads = 24;

}  // namespace

void FileLines::Window::split_lines() {
  starts.push_back(0);
  find_line_ends(bytes, starts);
  if (starts.back() != bytes.size()) starts.push_back(static_cast<Offset>(bytes.size()));
  keys.resize(starts.size() - 1);
}

FileLines::FileLines(std::shared_ptr<const Text> text) {
  if (has_utf16_mark(text->bytes()))
    text = Text::of(Encoding::of_utf16(text->bytes()).decode(text->bytes()).text);
  source_.size = text->size();
  take_whole(std::move(text));
}

FileLines::FileLines(Source source) : source_(std::move(source)) {}

void FileLines::take_whole(std::shared_ptr<const Text> text) const {
  text_ = std::move(text);
  if (text_->size() != source_.size) throw_damaged("a version has another size than its blob");
  Window& window = all_windows_.emplace_back(Window{.bytes = text_->bytes()});
  window.starts.reserve(text_->line_at(text_->size()) + 2);
  window.split_lines();
  windows_ = {&window};
  last_used_ = &window;
}

const FileLines::Window& FileLines::whole() const {
  if (!text_) take_whole(source_.read_whole());
  return *windows_.front();
}

void FileLines::add_window(std::uint32_t first, Offset start, std::string bytes) const {
  if (text_) return;
  Window& window = all_windows_.emplace_back(Window{first, start, std::move(bytes)});
  window.bytes = window.own_bytes;
  window.split_lines();
  const auto lies_within = [](const Window* inner, const Window* outer) {
    return outer->first <= inner->first && inner->end() <= outer->end();
  };
  if (std::ranges::any_of(windows_, [&](const Window* other) { return lies_within(&window, other); }))
    return all_windows_.pop_back();
  std::erase_if(windows_, [&](const Window* other) { return lies_within(other, &window); });
  windows_.insert(std::ranges::upper_bound(windows_, first, {}, &Window::first), &window);
}

void FileLines::look_around(Offset position) const {
  if (text_ || position >= byte_count()) return;
  const Offset start = line_start(position);
  add_window(line_at(start), start, {});
}

FileLines::Window* FileLines::find_window(std::uint32_t number) const {
  const auto holds = [&](const Window* window) { return number - window->first < window->keys.size(); };
  if (last_used_ != nullptr && holds(last_used_)) return last_used_;
  const auto after = std::ranges::upper_bound(windows_, number, {}, &Window::first);
  if (after == windows_.begin() || !holds(*std::prev(after))) return nullptr;
  last_used_ = *std::prev(after);
  return last_used_;
}

bool FileLines::read_towards(std::uint32_t number) const {
  const auto after = std::ranges::upper_bound(windows_, number, {}, &Window::first);
  const std::uint32_t known_line = after == windows_.begin() ? 0 : (*std::prev(after))->end();
  const Offset known_start = after == windows_.begin() ? 0 : (*std::prev(after))->end_offset();
  if (known_start >= byte_count()) return false;
  const bool reads_back = after != windows_.end() && (*after)->first - number < number - known_line;
  const std::uint32_t distance = reads_back ? (*after)->first - number : number - known_line;
  ++reads_;
  if (distance > furthest_line || reads_ > most_reads) return number < size();

  // The windows grow, so that a walk through the file takes few of them.
  const Offset wanted = (distance + spare_lines * reads_) * bytes_per_line;
  if (reads_back) {
    const ByteRange range{(*after)->offset - std::min((*after)->offset - known_start, wanted),
                          (*after)->offset};
    std::string bytes = read({&range, 1});
    if (range.begin > known_start) bytes.erase(0, bytes.find('\n') + 1);
    const std::uint32_t first = (*after)->first - count_lines(bytes);
    const auto start = static_cast<Offset>(range.end - bytes.size());
    add_window(first, start, std::move(bytes));
  } else {
    const ByteRange range{known_start, known_start + std::min(byte_count() - known_start, wanted)};
    std::string bytes = read({&range, 1});
    if (range.end < byte_count()) bytes.resize(system::find_last(bytes, '\n') + 1);
    add_window(known_line, known_start, std::move(bytes));
  }
  return true;
}

FileLines::Window* FileLines::window_of(std::uint32_t number) const {
  for (;;) {
    if (Window* window = find_window(number)) return window;
    if (text_ || !read_towards(number)) return nullptr;
  }
}

FileLines::Window& FileLines::window_with(std::uint32_t number) const {
  Window* window = window_of(number);
  if (window == nullptr) throw_damaged("a line lies outside its version");
  return *window;
}

std::string_view FileLines::line(std::uint32_t number) const {
  const Window& window = window_with(number);
  const Offset begin = window.starts[number - window.first];
  const Offset end = window.starts[number - window.first + 1];
  return {window.bytes.data() + begin, end - begin - (window.bytes[end - 1] == '\n' ? 1 : 0)};
}

Offset FileLines::start(std::uint32_t number) const {
  const Window& window = window_with(number);
  return window.offset + window.starts[number - window.first];
}

std::uint64_t FileLines::key(std::uint32_t number) const {
  Window& window = window_with(number);
  std::uint64_t& key = window.keys[number - window.first];
  if (key == 0) key = key_without_space(line(number));
  return key;
}

const Tokens& FileLines::tokens(std::uint32_t number) const {
  if (const auto known = tokens_.find(number); known != tokens_.end()) return known->second;
  return tokens_.try_emplace(number, line(number)).first->second;
}

bool FileLines::is_trivial(std::uint32_t number) const {
  return std::ranges::none_of(line(number), is_word_byte);
}

std::uint32_t FileLines::line_at(Offset position) const {
  if (text_) return text_->line_at(position);
  if (position < byte_count()) return source_.searcher->line_at(source_.version, position);
  return position == 0 ? 0 : line_at(position - 1) + (line_start(position) == position ? 1 : 0);
}

Offset FileLines::line_start(Offset position) const {
  if (!text_) return source_.searcher->line_start(source_.version, position);
  return static_cast<Offset>(system::find_last(bytes().substr(0, position), '\n') + 1);
}

Offset FileLines::line_end(Offset position) const {
  if (!text_) return source_.searcher->line_end(source_.version, position);
  const std::size_t found = bytes().find('\n', position);
  return found == std::string_view::npos ? byte_count() : static_cast<Offset>(found + 1);
}

std::string FileLines::read(std::span<const ByteRange> ranges) const {
  if (!text_) return source_.searcher->read(source_.version, ranges);
  std::string all;
  for (const ByteRange range : ranges) all += bytes().substr(range.begin, range.end - range.begin);
  return all;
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

}  // namespace stoa::git
