#include "engine/match/normal_form.hpp"

#include <algorithm>
#include <iterator>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "engine/match/prefilters.hpp"

namespace stoa {
namespace {

Step white_space(bool repeats) {
  static const Step any_space = step_for(spaces);
  return {any_space.spellings, repeats};
}

std::size_t end_of_space(std::string_view text, std::size_t at) {
  while (at < text.size() && is_space(utf8::decode(text, at).code)) at += utf8::decode(text, at).size;
  return at;
}

/// Appends the steps for one character, and for any white space that may have been dropped before it.
void add_steps(std::u32string_view normal, std::size_t at, NormalForm form, std::vector<Step>& steps) {
  const char32_t code = normal[at];
  if (form.squeeze_space && code == ' ') {
    steps.push_back(white_space(/*repeats=*/false));
    return;
  }
  if (form.squeeze_space && at > 0 && !(is_word_character(normal[at - 1]) && is_word_character(code))) {
    steps.push_back(white_space(/*repeats=*/true));
  }
  if (form.plain_line_breaks && code == '\n') {
    steps.push_back({{"\n", "\r\n"}});
  } else {
    steps.push_back(step_for(form.fold_case ? case_variants(code) : std::u32string{code}));
  }
}

}  // namespace

NormalText::NormalText(std::string_view source, NormalForm form) : text_(source) {
  if (form.squeeze_space || (form.fold_case && utf8::ascii_prefix(source) < source.size())) {
    rewrite(source, form);
  } else if (form.plain_line_breaks && source.find('\r') != std::string_view::npos) {
    drop_carriage_returns(source);
  } else if (form.fold_case) {
    changed_ = source;
  } else {
    return;
  }
  if (form.fold_case) {
    for (char& byte : changed_)
      byte = byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte + ('a' - 'A')) : byte;
  }
  text_ = changed_;
}

Match NormalText::in_source(std::size_t begin, std::size_t end) const {
  const Offset offset = shift_at(begin).source_begin;
  return {offset, begin == end ? 0 : shift_at(end).source_end - offset};
}

void NormalText::drop_carriage_returns(std::string_view source) {
  changed_.reserve(source.size());
  std::size_t done = 0;
  for (std::size_t at = source.find("\r\n"); at != std::string_view::npos; at = source.find("\r\n", done)) {
    changed_ += source.substr(done, at - done);
    changed_ += '\n';
    done = at + 2;
    note_shift(done, done);
  }
  changed_ += source.substr(done);
}

/// Does all but the folding of ASCII, which is quicker afterwards.
void NormalText::rewrite(std::string_view source, NormalForm form) {
  changed_.reserve(source.size());
  for (std::size_t at = 0; at < source.size();) {
    const std::size_t begin = at;
    const utf8::Character next = utf8::decode(source, at);
    at += next.size;
    if (form.squeeze_space && is_space(next.code)) {
      at = end_of_space(source, at);
      const bool parts_words = follows_word(source, begin) && at < source.size() &&
                               is_word_character(utf8::decode(source, at).code);
      if (parts_words) changed_ += ' ';
      note_shift(begin, at);
    } else if (form.plain_line_breaks && next.code == '\r' && source.substr(at).starts_with('\n')) {
      changed_ += source[at];
      ++at;
      note_shift(at, at);
    } else if (next.size == 1) {
      changed_ += source[begin];
    } else {
      const std::size_t size_before = changed_.size();
      utf8::append(changed_, form.fold_case ? fold_case(next.code) : next.code);
      if (changed_.size() - size_before != next.size) note_shift(at, at);
    }
  }
}

void NormalText::note_shift(std::size_t source_end, std::size_t source_begin) {
  shifts_.push_back({static_cast<Offset>(changed_.size()), static_cast<Offset>(source_end),
                     static_cast<Offset>(source_begin)});
}

/// Returns the shift at a position, or one of no width if the text is in step there.
NormalText::Shift NormalText::shift_at(std::size_t at) const {
  const auto position = static_cast<Offset>(at);
  const auto next = std::ranges::upper_bound(shifts_, position, {}, &Shift::in_text);
  const Shift last = next == shifts_.begin() ? Shift{} : *std::prev(next);
  if (last.in_text == position) return last;
  const Offset in_source = last.source_begin + (position - last.in_text);
  return {position, in_source, in_source};
}

std::string in_normal_form(std::string_view source, NormalForm form) {
  return std::string(NormalText(source, form).text());
}

Prefilter prefilter_for(std::u32string_view normal, NormalForm form) {
  return sampled_prefilter(
      normal.size(), [&](std::size_t at, std::vector<Step>& steps) { add_steps(normal, at, form, steps); });
}

}  // namespace stoa
