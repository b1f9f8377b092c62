#include "gitbridge/text/snippet_file.hpp"

#include <algorithm>
#include <optional>

#include "gitbridge/text/classify.hpp"
#include "gitbridge/text/encoding.hpp"

namespace stoa::git {
namespace {

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// A file's text, in which line breaks can be found whatever its encoding.
class SavedFile {
 public:
  SavedFile(std::string_view bytes, Decoding decoding, const EncodingName& encoding)
      : bytes_(bytes), exact_(decoding == Decoding::none) {
    if (has_utf16_mark(bytes)) {
      decoded_ = Encoding::of_utf16(bytes).decode(bytes);
      return;
    }
    if (bytes.starts_with(utf8_mark)) bytes_.remove_prefix(utf8_mark.size());
    const BlobKind kind = classify(bytes_);
    // ISO-2022-JP and its kin pass for UTF-8, and only their ESC gives them away.
    const bool may_have_shifts = kind == BlobKind::utf8 && bytes_.find('\x1B') != std::string_view::npos;
    if (decoding != Decoding::any || (kind != BlobKind::legacy && !may_have_shifts)) return;
    const Encoding legacy = Encoding::named(encoding());
    if (kind == BlobKind::legacy || !legacy.keeps_ascii()) decoded_ = legacy.decode(bytes_);
  }

  std::string_view text() const { return decoded_ ? decoded_->text : bytes_; }

  /// Returns the snippet for the `size` bytes at `offset` in text(). Under Decoding::none, it is the file's
  /// own bytes.
  std::string snippet(std::size_t offset, std::size_t size) const {
    if (!exact_ || !decoded_) return std::string(text().substr(offset, size));
    const Offset begin = decoded_->source_offset(static_cast<Offset>(offset));
    return std::string(
        bytes_.substr(begin, decoded_->source_offset(static_cast<Offset>(offset + size)) - begin));
  }

 private:
  std::string_view bytes_;
  bool exact_;
  std::optional<Decoded> decoded_;
};

std::size_t size_without_line_break(std::string_view text) {
  if (text.ends_with("\r\n")) return text.size() - 2;
  return text.ends_with('\n') ? text.size() - 1 : text.size();
}

}  // namespace

std::string text_from_file(std::string_view bytes, Decoding decoding, const EncodingName& encoding) {
  const SavedFile file(bytes, decoding, encoding);
  return file.snippet(0, file.text().size());
}

std::string snippet_from_file(std::string_view bytes, Decoding decoding, const EncodingName& encoding) {
  const SavedFile file(bytes, decoding, encoding);
  return file.snippet(0, size_without_line_break(file.text()));
}

std::vector<std::string> snippets_from_lines(std::string_view bytes, Decoding decoding,
                                             const EncodingName& encoding) {
  const SavedFile file(bytes, decoding, encoding);
  const std::string_view text = file.text();
  std::vector<std::string> snippets;
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find('\n', begin), text.size() - 1) + 1;
    const std::size_t size = size_without_line_break(text.substr(begin, end - begin));
    if (size > 0) snippets.push_back(file.snippet(begin, size));
    begin = end;
  }
  return snippets;
}

}  // namespace stoa::git
