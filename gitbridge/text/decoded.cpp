#include "gitbridge/text/decoded.hpp"

#include <algorithm>
#include <iterator>

#include "base/utf8.hpp"

namespace stoa::git {
namespace {

/// The most bytes that a look-up walks over. It trades speed for the room that the pieces take.
constexpr std::size_t longest_walk = 64;

}  // namespace

Offset Decoded::source_offset(Offset in_text) const {
  if (in_text >= text.size()) return source_end_;
  const Piece& from = *std::prev(std::ranges::upper_bound(pieces_, in_text, {}, &Piece::in_text));
  Offset characters = in_text - from.in_text;
  if (!from.ascii) {
    const std::string_view passed = std::string_view(text).substr(from.in_text + 1, characters);
    characters -= static_cast<Offset>(std::ranges::count_if(passed, utf8::is_continuation));
  }
  return from.in_source + characters * from.source_size;
}

Offset Decoded::text_offset(Offset in_source) const {
  const auto next = std::ranges::upper_bound(pieces_, in_source, {}, &Piece::in_source);
  if (next == pieces_.begin()) return 0;
  const Piece& from = *std::prev(next);
  const Offset end = next == pieces_.end() ? static_cast<Offset>(text.size()) : next->in_text;
  if (from.source_size == 0) return end;

  Offset characters = (in_source - from.in_source) / from.source_size;
  if (from.ascii) return from.in_text + std::min(characters, end - from.in_text);
  Offset at = from.in_text;
  for (; characters > 0 && at < end; --characters) at += utf8::decode(text, at).size;
  return at;
}

void Decoded::append(char32_t code, std::uint32_t source_size) {
  prepare_piece(source_size, code < 0x80);
  utf8::append(text, code);
  source_end_ += source_size;
}

void Decoded::append_ascii(std::string_view bytes) {
  // Only the first part can join a piece that is not all ASCII.
  const std::size_t joining = std::min(bytes.size(), longest_walk / 2);
  for (const std::string_view part : {bytes.substr(0, joining), bytes.substr(joining)}) {
    if (part.empty()) break;
    prepare_piece(1, /*ascii=*/true);
    text += part;
    source_end_ += static_cast<Offset>(part.size());
  }
}

void Decoded::skip(std::uint32_t source_size) {
  source_end_ += source_size;
  skipped_ = true;
}

void Decoded::prepare_piece(std::uint32_t source_size, bool ascii) {
  if (!pieces_.empty() && !skipped_) {
    Piece& last = pieces_.back();
    const bool has_room = (last.ascii && ascii) || text.size() - last.in_text < longest_walk / 2;
    if (has_room && last.source_size == source_size) {
      last.ascii = last.ascii && ascii;
      return;
    }
  }
  pieces_.push_back(
      {static_cast<Offset>(text.size()), source_end_, static_cast<std::uint16_t>(source_size), ascii});
  skipped_ = false;
}

}  // namespace stoa::git
