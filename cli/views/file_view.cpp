// src/old.c  renamed to src/new.c
//   added    1a2b3c4d 2019-03-01 An Author: Add a parser
//   renamed  5e6f7a8b 2021-07-19 Another: Move the sources
//   get it   git restore --source=9c0d1e2f -- src/old.c
#include "cli/views/file_view.hpp"

#include <algorithm>
#include <cctype>

#include "cli/output/escape.hpp"
#include "cli/output/figures.hpp"
#include "cli/terminal/screen.hpp"
#include "cli/views/commit_line.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::cli {
namespace {

constexpr std::size_t file_margin = 11;

/// Returns the text as one word for a shell. What a terminal must not see is written in the escapes of bash
/// and zsh.
std::string shell_word(std::string_view word) {
  const auto is_plain = [](unsigned char byte) {
    return std::isalnum(byte) != 0 ||
           std::string_view("_-./+@,").find(static_cast<char>(byte)) != std::string_view::npos;
  };
  if (std::ranges::all_of(word, is_plain)) return std::string(word);
  const bool is_printable = escaped(word) == word && word.find('\t') == std::string_view::npos;
  std::string quoted = is_printable ? "'" : "$'";
  for (const unsigned char byte : word) {
    if (is_printable) {
      quoted += byte == '\'' ? R"('\'')" : std::string(1, static_cast<char>(byte));
    } else if (is_plain(byte)) {
      quoted += static_cast<char>(byte);
    } else {
      quoted += {'\\', static_cast<char>('0' + byte / 64), static_cast<char>('0' + byte / 8 % 8),
                 static_cast<char>('0' + byte % 8)};
    }
  }
  return quoted + '\'';
}

/// Returns a command that works from the user's current folder. It restores the file, or shows it if there is
/// no work tree.
std::string restoring_command(const git::ListedFile& file, const Appearance& appearance) {
  const git::Repository& repository = appearance.index().repository();
  std::string git = "git ";
  if (!appearance.repository().empty()) {
    // Under safe.bareRepository=explicit, -C does not lead git to a bare repository.
    git += repository.work_tree().empty()
               ? "--git-dir " + shell_word(repository.git_dir().string()) + ' '
               : "-C " + shell_word(std::filesystem::current_path().string()) + ' ';
  }
  const std::string commit = appearance.name_of(file.newest);
  if (repository.work_tree().empty()) return git + "show " + commit + ':' + shell_word(file.path);
  std::string pathspec = (repository.prefix().empty() ? "" : ":/") + file.path;
  // git would read these characters as wildcards or, at the start, as magic.
  if (file.path.find_first_of("*?[\\") != std::string::npos ||
      file.path.find_first_of(":!^\"#%&',-;<=>@_`~") == 0)
    pathspec = git::exact_pathspec(file.path);
  return git + "restore --source=" + commit + " -- " + shell_word(pathspec);
}

}  // namespace

std::string file_view(const git::ListedFile& file, const Appearance& appearance) {
  const Palette& palette = appearance.palette();
  std::string text = palette.path(appearance.path(file.path)) + "  ";
  if (file.in_head) {
    text += palette.added("in HEAD");
  } else if (file.renamed_to.empty()) {
    text += palette.removed("not in HEAD");
  } else {
    text += palette.removed("renamed") + " to " + palette.path(appearance.path(file.renamed_to));
  }
  text += '\n';
  const auto add = [&](const Color& color, const std::string& label, const std::string& rest) {
    text += "  " + color(padded(label, file_margin - 2)) + rest + '\n';
  };
  const auto add_commit = [&](const Color& color, const std::string& label, git::CommitId commit) {
    add(color, label, commit_line(commit, appearance.width() - file_margin, appearance));
  };
  const git::Lifetime& lifetime = file.lifetime;
  const bool shows_removal = !file.in_head && !lifetime.removed.empty();
  if (!lifetime.added.empty()) add_commit(palette.added, "added", lifetime.added.back());
  const std::size_t more = lifetime.added.size() + lifetime.removed.size() -
                           (lifetime.added.empty() ? 0 : 1) - (shows_removal ? 1 : 0);
  if (more > 0) add(palette.faint, "", palette.faint("came or went in " + counted(more, "other commit")));
  if (shows_removal)
    add_commit(palette.removed, file.renamed_to.empty() ? "removed" : "renamed", lifetime.removed.front());
  if (!file.in_head) add(palette.separator, "get it", restoring_command(file, appearance));
  return text;
}

}  // namespace stoa::cli
