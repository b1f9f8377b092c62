#include "cli/output/text_rows.hpp"

#include <algorithm>

#include "cli/output/figures.hpp"

namespace stoa::cli {

void TextRows::begin_commit(git::CommitId commit, std::string& prefix) {
  const std::string& repository = appearance_->repository();
  prefix +=
      settings_.null && !repository.empty() ? appearance_->safe(repository) + '\0' : appearance_->row_start();
  appearance_->palette().commit.paint(prefix, appearance_->name_of(commit));
  appearance_->palette().separator.paint(prefix, ":");
}

git::RowSink::Need TextRows::need() const {
  using enum git::RowSink::Need;
  if (one_row_a_file()) return settings_.fields == Fields::path ? names : counts;
  return settings_.context.wanted() ? whole_files : parts;
}

std::size_t TextRows::rows_in(const git::FileMatches& file) const {
  return one_row_a_file() ? 1 : file.occurrences.size();
}

void TextRows::render(const git::FileMatches& file, std::size_t count, RowWriter& rows) {
  path_ = appearance_->palette().path(settings_.null ? appearance_->safe(file.path)
                                                     : appearance_->path(file.path));
  const auto occurrences = std::span(file.occurrences).first(count);
  if (one_row_a_file()) {
    write_file_row(file, rows);
  } else if (settings_.only_matching) {
    write_matches_alone(file, count, rows);
  } else if (settings_.context.wanted()) {
    write_with_context(file, occurrences, rows);
  } else {
    for (const git::Occurrence& occurrence : occurrences) write_match_row(occurrence, rows);
  }
}

void TextRows::write_separator(std::string& text, std::string_view separator) const {
  if (settings_.null) {
    text += '\0';
  } else {
    appearance_->palette().separator.paint(text, separator);
  }
}

void TextRows::write_position(std::string& text, std::size_t line, std::size_t position,
                              std::string_view separator) const {
  text += path_;
  write_separator(text, separator);
  appearance_->palette().line.paint(text, std::to_string(line));
  write_separator(text, separator);
  appearance_->palette().offset.paint(text, std::to_string(position));
  write_separator(text, separator);
}

void TextRows::write_file_row(const git::FileMatches& file, RowWriter& rows) const {
  std::string& text = rows.text();
  text += path_;
  if (settings_.fields == Fields::count) {
    write_separator(text, ":");
    append_number(text, file.matching_lines);
  }
  text += settings_.null && settings_.fields == Fields::path ? '\0' : '\n';
  rows.end_row();
}

void TextRows::write_match_row(const git::Occurrence& occurrence, RowWriter& rows) const {
  std::string& text = rows.text();
  write_position(text, occurrence.line,
                 settings_.fields == Fields::column ? occurrence.column : occurrence.offset, ":");
  const std::string_view line = occurrence.text;
  if (appearance_->verbatim()) {
    text += line;
  } else {
    const Palette& palette = appearance_->palette();
    const std::string_view match =
        line.substr(occurrence.match_begin, occurrence.match_end - occurrence.match_begin);
    text += appearance_->safe(line.substr(0, occurrence.match_begin));
    palette.match.paint(text, appearance_->safe(match));
    text += appearance_->safe(line.substr(occurrence.match_end));
    if (settings_.show_errors) palette.faint.paint(text, "  (" + counted(occurrence.errors, "error") + ')');
  }
  text += '\n';
  rows.end_row();
}

/// Writes the rows of -o. A match over several lines gets a row for each, of which all but the first look
/// like context.
void TextRows::write_matches_alone(const git::FileMatches& file, std::size_t count, RowWriter& rows) const {
  const bool has_columns = settings_.fields == Fields::column;
  const std::vector<std::string> texts = search_->matched_texts(file, count);
  std::vector<git::TextLine> lines;
  for (std::size_t number = 0; number < count; ++number) {
    const git::Occurrence& occurrence = file.occurrences[number];
    std::string_view rest = texts[number];
    for (std::size_t line = occurrence.line; line == occurrence.line || !rest.empty(); ++line) {
      std::string_view part = rest.substr(0, rest.find('\n'));
      const bool ends_line = part.size() < rest.size();
      rest.remove_prefix(part.size() + (ends_line ? 1 : 0));
      if (ends_line && part.ends_with('\r')) part.remove_suffix(1);
      if (line == occurrence.line) {
        write_position(rows.text(), line, has_columns ? occurrence.column : occurrence.offset, ":");
      } else {
        if (lines.empty()) lines = search_->lines_of(file.blob, file.path_id);
        write_position(rows.text(), line, has_columns ? 1 : lines.at(line - 1).offset, "-");
      }
      appearance_->palette().match.paint(rows.text(), appearance_->safe(part));
      rows.text() += '\n';
      rows.end_row();
    }
  }
}

void TextRows::write_with_context(const git::FileMatches& file, std::span<const git::Occurrence> occurrences,
                                  RowWriter& rows) const {
  const FileContext context(*search_, file.blob, file.path_id, file.path, settings_.context);
  const auto write_line = [&](std::size_t index) {
    const git::TextLine& line = context.lines()[index];
    write_position(rows.text(), index + 1, settings_.fields == Fields::column ? 1 : line.offset, "-");
    rows.text().append(appearance_->safe(line.text)) += '\n';
    rows.end_row();
  };
  // An empty row parts a group from the one before.
  context.show(
      occurrences, [&](const git::Occurrence& occurrence) { write_match_row(occurrence, rows); }, write_line,
      [&] { rows.end_row(); });
}

}  // namespace stoa::cli
