#include "cli/options/file_options.hpp"

#include <charconv>

#include "cli/options/mistakes.hpp"
#include "gitbridge/repo/files.hpp"

namespace stoa::cli {
namespace {

FileOptions file_options(const ParsedWords& words, std::string path, std::optional<std::string> revision) {
  if (revision && revision->starts_with('-'))
    throw Error(ErrorCode::bad_revision, "bad revision '" + *revision + '\'');
  return {.path = std::move(path),
          .revision = std::move(revision),
          .contents = words.value(Key::contents),
          .first_parent = words.has(Key::first_parent),
          .opening = opening_options(words),
          .appearance = appearance_options(words),
          .json = words.has(Key::json)};
}

/// Returns 0 for anything but a number that fits.
std::uint32_t line_number_of(std::string_view digits) {
  std::uint32_t number = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return error == std::errc() && end == digits.data() + digits.size() ? number : 0;
}

/// Returns the colon that ends the path. The double ones of a name such as Parser::read do not.
std::size_t end_of_path(std::string_view target) {
  std::size_t colon = target.rfind(':');
  const bool names_line =
      colon != std::string::npos && target.find_first_not_of("0123456789,+", colon + 1) == std::string::npos;
  while (!names_line && colon != std::string::npos && colon > 1 && target[colon - 1] == ':')
    colon = target.rfind(':', colon - 2);
  return colon;
}

BlameOptions::Form blame_form_of(const ParsedWords& words, bool terminal) {
  using Form = BlameOptions::Form;
  if (words.has(Key::incremental)) return Form::incremental;
  if (words.has(Key::line_porcelain)) return Form::line_porcelain;
  if (words.has(Key::porcelain)) return Form::porcelain;
  if (words.has(Key::annotate_form)) return Form::annotate;
  const bool wants_gits_form =
      words
          .last_of({Key::no_author, Key::long_ids, Key::email, Key::number, Key::name, Key::date,
                    Key::raw_date, Key::blank_boundary, Key::root})
          .has_value();
  return terminal && !wants_gits_form ? Form::view : Form::plain;
}

}  // namespace

StoryOptions story_options(ParsedWords words) {
  const std::string target = words.take_operand().value_or("");
  const std::size_t colon = end_of_path(target);
  const std::optional<std::string> revision = words.take_operand();
  StoryOptions options{file_options(words, target.substr(0, colon), revision)};
  const std::string_view rest = colon == std::string::npos ? "" : std::string_view(target).substr(colon + 1);
  if (!rest.empty() && rest.find_first_of("0123456789,+-") != 0) {
    options.name = rest;
  } else {
    const std::size_t comma = rest.find(',');
    options.is_range = comma != std::string::npos;
    options.first_line = line_number_of(rest.substr(0, comma));
    const std::string_view last = rest.substr(comma + 1);
    options.last_line = last.starts_with('+') ? options.first_line + line_number_of(last.substr(1)) - 1
                                              : line_number_of(last);
  }
  if (colon == 0 ||
      (options.name.empty() && (options.first_line == 0 || options.last_line < options.first_line))) {
    throw usage_error(words.command(),
                      "story needs PATH:LINE, PATH:FIRST,LAST or PATH:NAME, with lines counted from 1" +
                          (target.empty() ? "" : ", not '" + target + '\''));
  }
  if (const std::optional<std::string> more = words.take_operand())
    throw usage_error(words.command(), "story takes one revision, but also got '" + *more + '\'');
  options.whole_function = words.has(Key::function);
  options.patch = words.has(Key::patch);
  options.why = words.has(Key::why);
  return options;
}

BlameOptions blame_options(const ParsedWords& words) {
  for (const Key form : {Key::porcelain, Key::line_porcelain, Key::incremental, Key::annotate_form})
    words.forbid(form, {Key::json, Key::authors});
  words.forbid(Key::authors, {Key::line_range, Key::contents, Key::no_author, Key::long_ids, Key::number,
                              Key::name, Key::date, Key::raw_date});
  if (const std::string encoding = git::lower_case(words.value(Key::encoding).value_or("utf8"));
      encoding != "utf8" && encoding != "utf-8")
    throw usage_error(words.command(),
                      "blame shows names and subjects only in UTF-8, so --encoding can name no other");
  Words operands = words.has(Key::authors) ? Words(1) : words.values(Key::operand);
  if (words.after_dashes() && !words.has(Key::authors)) {
    if (words.after_dashes()->size() != 1)
      throw usage_error(words.command(), "blame needs one path after --");
    operands.push_back(words.after_dashes()->front());
  }
  if (operands.empty() || operands.size() > 2)
    throw usage_error(words.command(), "blame needs one path, and takes one revision before it");
  BlameOptions options{file_options(words, operands.back(),
                                    operands.size() == 2 ? std::optional(operands.front()) : std::nullopt)};
  options.opening.encoding.clear();
  options.opening.progress.quiet = words.has(Key::no_progress);
  options.form = blame_form_of(words, options.appearance.terminal);
  options.born = words.has(Key::born);
  if (words.has(Key::authors)) options.authors = scope_options(words);
  options.ranges = words.values(Key::line_range);
  options.ignored = words.values(Key::ignore_revision);
  options.ignore_files = words.values(Key::ignore_file);
  options.no_author = words.has(Key::no_author);
  options.long_ids = words.has(Key::long_ids);
  options.email = words.has(Key::email);
  options.number = words.has(Key::number);
  options.name = words.has(Key::name);
  options.blank_boundary = words.has(Key::blank_boundary);
  options.root = words.has(Key::root);
  options.date = words.has(Key::raw_date) ? "raw" : words.value(Key::date);
  return options;
}

}  // namespace stoa::cli
