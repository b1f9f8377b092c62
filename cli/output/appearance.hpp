#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "cli/options/options.hpp"
#include "cli/terminal/palette.hpp"
#include "gitbridge/index/repository_index.hpp"

namespace stoa::cli {

/// How text is shown, by the options, git's settings and the place where it goes.
class Appearance {
 public:
  /// A view is laid out for reading, and always has short ids. Rows have them only with --abbrev.
  enum class Layout { rows, view };

  /// The index must outlive it.
  Appearance(const AppearanceOptions& options, const git::RepositoryIndex& index, Layout layout);

  const Palette& palette() const { return palette_; }
  const git::RepositoryIndex& index() const { return *index_; }
  bool terminal() const { return terminal_; }
  /// Returns whether text goes to a program as it is, without colour or escapes.
  bool verbatim() const { return !escape_; }
  /// Returns the pager's shell command, which is empty if there is to be none.
  const std::string& pager() const { return pager_; }
  /// Returns how many columns a line may take. Without a terminal there is no limit.
  std::size_t width() const { return width_; }
  /// Returns `unicode` where UTF-8 can be shown, and otherwise `ascii`.
  std::string_view glyph(std::string_view unicode, std::string_view ascii) const {
    return utf8_ ? unicode : ascii;
  }

  /// These three return the name of this repository, what its rows start with, and the heading of its view.
  /// All are empty unless many repositories are asked.
  const std::string& repository() const { return repository_; }
  std::string row_start() const;
  std::string heading() const;

  /// Returns how many digits of an id are shown, which may be more than it has.
  std::size_t digits() const { return digits_; }
  /// Returns a commit's id, abbreviated as the options and the layout ask.
  std::string name_of(git::CommitId commit) const;
  /// Returns the text with control characters escaped, unless the reader is a program.
  std::string safe(std::string_view text) const;
  /// Returns the path quoted as git does it, and safe().
  std::string path(std::string_view path) const;
  /// Returns the text safe() and with spaces for tabs, so that its width can be measured.
  std::string flat(std::string_view text) const;
  /// These cut flat() text to `width` columns, with an ellipsis at the end or at the start.
  std::string cut(std::string_view text, std::size_t width) const;
  std::string cut_start(std::string_view text, std::size_t width) const;

 private:
  const git::RepositoryIndex* index_;
  bool terminal_;
  bool utf8_;
  bool escape_ = false;
  bool quote_beyond_ascii_ = true;
  std::size_t digits_;
  std::size_t width_;
  std::string repository_;
  std::string pager_;
  Palette palette_;
};

}  // namespace stoa::cli
