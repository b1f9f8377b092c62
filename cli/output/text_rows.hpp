#pragma once

#include <span>

#include "cli/output/appearance.hpp"
#include "cli/output/context.hpp"
#include "cli/output/row_printer.hpp"

namespace stoa::cli {

/// The rows that have colons between their fields.
class TextRows final : public RowFormat {
 public:
  enum class Fields {
    offset,  ///< COMMIT:PATH:LINE:OFFSET:TEXT
    column,  ///< COMMIT:PATH:LINE:COLUMN:TEXT
    path,    ///< COMMIT:PATH
    count,   ///< COMMIT:PATH:COUNT
  };
  struct Settings {
    Fields fields = Fields::offset;
    Context context;
    bool null = false;  ///< Whether -z was given.
    /// Whether the number of errors follows the text, which suits only a terminal.
    bool show_errors = false;
    /// TEXT is the match, and its further lines are rows of context. There is no other context then.
    bool only_matching = false;
  };

  /// The appearance and the search must outlive it.
  TextRows(const Settings& settings, const Appearance& appearance, git::Search& search)
      : settings_(settings), appearance_(&appearance), search_(&search) {}

  void begin_commit(git::CommitId commit, std::string& prefix) override;
  git::RowSink::Need need() const override;
  std::size_t rows_in(const git::FileMatches& file) const override;
  void render(const git::FileMatches& file, std::size_t count, RowWriter& rows) override;

 private:
  bool one_row_a_file() const {
    return settings_.fields == Fields::path || settings_.fields == Fields::count;
  }
  void write_separator(std::string& text, std::string_view separator) const;
  void write_position(std::string& text, std::size_t line, std::size_t position,
                      std::string_view separator) const;
  void write_file_row(const git::FileMatches& file, RowWriter& rows) const;
  void write_match_row(const git::Occurrence& occurrence, RowWriter& rows) const;
  void write_matches_alone(const git::FileMatches& file, std::size_t count, RowWriter& rows) const;
  void write_with_context(const git::FileMatches& file, std::span<const git::Occurrence> occurrences,
                          RowWriter& rows) const;

  Settings settings_;
  const Appearance* appearance_;
  git::Search* search_;
  std::string path_;  ///< The path of the file in hand, as it is shown.
};

}  // namespace stoa::cli
