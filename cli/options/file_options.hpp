// The options of the commands that ask about one file: story and blame. Each reader throws Error (usage).
#pragma once

#include "cli/options/options.hpp"

namespace stoa::cli {

/// Which file, and which version of it.
struct FileOptions {
  std::string path;
  std::optional<std::string> revision;
  std::optional<std::string> contents;  ///< This file takes the place of the work tree's.
  bool first_parent = false;
  OpeningOptions opening;
  AppearanceOptions appearance;
  bool json = false;
};

struct StoryOptions : FileOptions {
  std::string name;  ///< It is empty if lines are named.
  std::uint32_t first_line = 0;
  std::uint32_t last_line = 0;
  bool is_range = false;
  bool whole_function = false;
  bool patch = false;
  bool why = false;
};

struct BlameOptions : FileOptions {
  enum class Form { view, plain, annotate, porcelain, line_porcelain, incremental };

  Form form = Form::plain;
  bool born = false;
  std::optional<ScopeOptions> authors;  ///< With --authors, this has the operands, and `path` is empty.
  Words ranges;
  Words ignored;
  Words ignore_files;
  bool no_author = false;
  bool long_ids = false;
  bool email = false;
  bool number = false;
  bool name = false;
  bool blank_boundary = false;
  bool root = false;
  std::optional<std::string> date;
};

StoryOptions story_options(ParsedWords words);
BlameOptions blame_options(const ParsedWords& words);

}  // namespace stoa::cli
