// What each command was asked to do, as typed values. They are read once, before any file is, so a mistake is
// reported at once. Each reader throws Error (usage).
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <stoa/matcher.hpp>

#include "cli/options/parsed_words.hpp"

namespace stoa::cli {

struct SnippetOptions {
  struct Source {
    Key key = Key::snippet;  ///< Or snippet_lines or snippet_file, for which `text` names a file.
    std::string text;
    bool joins = false;  ///< These two are those of its Pattern::Term.
    bool denied = false;
  };

  std::vector<Source> sources;  ///< At least one.
  std::optional<std::string> encoding;
  /// Whether a snippet comes after --not without --and. In git grep that would deny it.
  bool follows_not = false;
};

struct ScopeOptions {
  struct Word {
    Key key = Key::operand;  ///< Or revisions, no_walk, reflog or for_git.
    std::string text;        ///< As git takes it.
  };

  std::vector<Word> words;  ///< In the order given, which matters to git.
  std::optional<Words> after_dashes;
  Words authors;
  Words messages;
  std::optional<std::string> since;
  std::optional<std::string> until;
  bool first_parent = false;
  bool reflog = false;
  bool lost = false;
};

/// Which repositories to ask, if not just the current one.
struct ManyOptions {
  struct Place {
    std::string folder;
    bool holds_many = false;  ///< Whether --repos-under named it, and not --repo.
  };

  std::vector<Place> places;
  bool submodules = false;

  bool wanted() const { return submodules || !places.empty(); }
};

struct ProgressOptions {
  bool asked = false;  ///< Whether --progress was given, which needs no terminal.
  bool json = false;
  bool quiet = false;
};

/// How a search opens the index.
struct OpeningOptions {
  bool update = true;
  bool reflog = false;
  std::string encoding;
  ProgressOptions progress;
  unsigned rivals = 0;  ///< As in git::UpdateOptions.
};

struct AppearanceOptions {
  bool terminal = false;  ///< A person reads standard output, on a terminal or in git's pager.
  bool may_page = false;
  std::optional<bool> color;  ///< Nothing for "auto".
  bool color_stated = false;  ///< Whether that overrides git's settings.
  bool abbreviate = false;
  std::optional<std::size_t> digits;
  std::string repository;  ///< Its name, where there are many.
};
/// An abbreviated id has between these numbers of digits.
constexpr std::size_t fewest_digits = 4;
constexpr std::size_t all_digits = 64;

struct GrepOptions {
  enum class Form { stories, spans, refs, trend, each, vimgrep, files, counts, changes };
  enum class Rows { all, added, removed };

  SnippetOptions snippets;
  Pattern pattern;  ///< Without its snippets.
  bool smart_case = false;
  bool all_match = false;
  bool binary = false;
  bool follow = false;
  ScopeOptions scope;
  ManyOptions many;
  OpeningOptions opening;
  AppearanceOptions appearance;
  Form form = Form::each;
  Rows rows = Rows::all;
  Words ref_options;  ///< For Form::refs: the options such as --tags, which are then no revisions.
  bool quiet = false;
  bool json = false;
  bool null = false;
  bool only_matching = false;
  std::uint64_t max_count = UINT64_MAX;
  std::uint32_t lines_before = 0;
  std::uint32_t lines_after = 0;
  bool whole_function = false;
  std::uint64_t limit = UINT64_MAX;
};

struct FilesOptions {
  Words names;
  bool ignore_case = false;
  bool only_deleted = false;
  ScopeOptions scope;
  ManyOptions many;
  OpeningOptions opening;
  AppearanceOptions appearance;
  bool is_view = false;
  bool quiet = false;
  bool json = false;
  bool null = false;
  std::uint64_t limit = UINT64_MAX;
};

struct TraceOptions {
  enum class Form { lines, annotated, each };

  std::string file;
  std::uint32_t min_length = 0;
  ScopeOptions scope;
  OpeningOptions opening;
  AppearanceOptions appearance;
  Form form = Form::each;
  bool ignore_space = false;
  bool json = false;
};

struct WebOptions {
  unsigned port = 0;  ///< 0 for any.
  bool opens_browser = true;
  ManyOptions many;
};

/// The options of index, gc, status and verify.
struct UpkeepOptions {
  bool rebuild = false;
  bool reflog = false;
  unsigned threads = 0;
  ManyOptions many;
  ProgressOptions progress;  ///< Its `json` and `quiet` hold for the report too.
};

GrepOptions grep_options(ParsedWords words);
FilesOptions files_options(ParsedWords words);
TraceOptions trace_options(ParsedWords words);
WebOptions web_options(ParsedWords words);
UpkeepOptions upkeep_options(ParsedWords words);

/// These three read the parts that log shares with the other commands. The first removes any operand that is
/// the snippet, so it must be called before the second.
SnippetOptions take_snippet_options(ParsedWords& words);
ScopeOptions scope_options(const ParsedWords& words);
OpeningOptions opening_options(const ParsedWords& words);
AppearanceOptions appearance_options(const ParsedWords& words);

}  // namespace stoa::cli
