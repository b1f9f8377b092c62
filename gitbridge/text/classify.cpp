#include "gitbridge/text/classify.hpp"

#include "base/utf8.hpp"

namespace stoa::git {
namespace {

constexpr std::size_t binary_probe_size = 8000;
constexpr std::size_t lfs_pointer_size_limit = 1024;

bool is_lfs_pointer(std::string_view blob) {
  return blob.size() < lfs_pointer_size_limit &&
         (blob.starts_with("version https://git-lfs.github.com/spec/v1") ||
          blob.starts_with("version https://hawser.github.com/spec/v1")) &&
         blob.find("\noid ") != std::string_view::npos && blob.find("\nsize ") != std::string_view::npos;
}

/// Returns whether the character is Latin, Greek, Cyrillic, Hebrew or Arabic, or lies from Devanagari on.
/// Pairs of legacy bytes such as ß“ and É» pass for UTF-8 by chance, but as letters of the rare scripts in
/// between.
bool is_likely_character(char32_t code) {
  return code < 0x220 || (code >= 0x370 && code < 0x500) || (code >= 0x5D0 && code < 0x680) || code >= 0x900;
}

}  // namespace

BlobKind classify(std::string_view blob) {
  if (has_utf16_mark(blob)) return BlobKind::utf16;
  if (looks_binary(blob)) return BlobKind::binary;
  if (!utf8::is_valid(blob)) return BlobKind::legacy;
  return is_lfs_pointer(blob) ? BlobKind::lfs : BlobKind::utf8;
}

bool looks_binary(std::string_view blob) {
  return !has_utf16_mark(blob) && blob.substr(0, binary_probe_size).find('\0') != std::string_view::npos;
}

bool is_mostly_utf8(std::string_view bytes) {
  std::size_t likely = 0;
  std::size_t faults = 0;
  for (std::size_t at = utf8::ascii_prefix(bytes); at < bytes.size();
       at += utf8::ascii_prefix(bytes.substr(at))) {
    const utf8::Character next = utf8::decode(bytes, at);
    const bool starts_character = static_cast<unsigned char>(bytes[at]) >= 0xE0;
    const char32_t code = next.code;
    at += next.size;
    if (next.valid()) {
      likely += is_likely_character(code) ? 1 : 0;
      continue;
    }
    ++faults;
    // A character that was cut short is one fault.
    if (starts_character && at < bytes.size() && utf8::is_continuation(bytes[at])) ++at;
  }
  return likely >= faults;
}

bool has_utf16_mark(std::string_view blob) {
  const bool is_utf32 = blob.starts_with(std::string_view("\xFF\xFE\0\0", 4));
  return (blob.starts_with("\xFF\xFE") && !is_utf32) || blob.starts_with("\xFE\xFF");
}

}  // namespace stoa::git
