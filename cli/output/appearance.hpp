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
  /// Whether text goes to a program as it is, without colour or escapes.
  bool verbatim() const { return !escape_; }
  /// The pager's shell command, or empty.
  const std::string& pager() const { return pager_; }
  /// The columns that a line may take. Without a terminal there is no limit.
  std::size_t width() const { return width_; }
  /// The first where UTF-8 can be shown, else the second.
  std::string_view glyph(std::string_view unicode, std::string_view ascii) const {
    return utf8_ ? unicode : ascii;
  }

  /// Where there are many repositories: the name of this one, what its rows start with, and the heading of
  /// its view. Otherwise all are empty.
  const std::string& repository() const { return repository_; }
  std::string row_start() const;
  std::string heading() const;

  std::string name_of(git::CommitId commit) const;
  /// With control characters escaped, unless the reader is a program.
  std::string safe(std::string_view text) const;
  /// Quoted as git does, and safe.
  std::string path(std::string_view path) const;
  /// Safe and without tabs, so that its width can be measured.
  std::string flat(std::string_view text) const;
  /// Flat text, cut to `width` columns with an ellipsis at the end or at the start.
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
