#include "gitbridge/outline/definitions.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "gitbridge/outline/header.hpp"

namespace stoa::git {
namespace {

using Blocks = Language::Blocks;

std::string_view first_word_of(std::string_view code) {
  return {code.begin(), std::ranges::find_if_not(code, is_word_byte)};
}

std::string_view last_part_of(std::string_view name) {
  const std::size_t end = std::min(name.find("operator"), name.size());
  return name.substr(name.substr(0, end).find_last_of(".:#") + 1);
}

/// Counts the open braces, of which only one branch of each #if may have its way.
class BraceCount {
 public:
  /// Returns whether the first brace is closed on this line.
  bool closes_in(std::string_view code, const Language& language) {
    if (language.has(Language::preprocessor) && code.starts_with('#')) {
      const std::string_view directive = without_margins(code.substr(1));
      if (directive.starts_with("if")) at_branches_.push_back(depth_);
      if (directive.starts_with("el") && !at_branches_.empty()) depth_ = at_branches_.back();
      if (directive.starts_with("endif") && !at_branches_.empty()) at_branches_.pop_back();
      return false;
    }
    return std::ranges::any_of(code, [&](char sign) {
      depth_ += (sign == '{' ? 1 : 0) - (sign == '}' ? 1 : 0);
      return sign == '}' && depth_ <= 0;
    });
  }

 private:
  int depth_ = 0;
  std::vector<int> at_branches_;
};

// A macro or a literal that was misread can upset the count. If it runs past a closing brace in the header's
// own column, and then past a blank line to other code in that column, that brace was the end.
std::uint32_t last_line_by_braces(CodeLines& lines, std::uint32_t first, const Header& header) {
  BraceCount count;
  std::optional<std::uint32_t> outdented;
  const unsigned indentation = lines.indentation(first);
  std::uint32_t number = header.last_line;
  for (; lines.has(number); ++number) {
    const std::string_view code = lines.code(number);
    const bool is_outdented =
        !code.empty() && !lines.goes_on(number) && lines.indentation(number) <= indentation;
    if (outdented && is_outdented && !code.starts_with('#') && lines.code(number - 1).empty() &&
        !code.ends_with(':'))
      return *outdented;
    if (count.closes_in(code.substr(number == header.last_line ? header.last_column : 0), lines.language()))
      return number;
    if (!code.empty() && !code.starts_with('#')) outdented.reset();
    if (is_outdented && (code == "}" || code == "};")) outdented = number;
  }
  // What is never closed takes the rest of the file.
  return outdented.value_or(number - 1);
}

/// Takes the lines up to the last that is indented further than the first, or that goes on with an earlier
/// one.
std::uint32_t last_line_by_indentation(CodeLines& lines, std::uint32_t first) {
  std::uint32_t last = first;
  std::ptrdiff_t open_brackets = 0;
  for (std::uint32_t number = first; lines.has(number); ++number) {
    const std::string_view code = lines.code(number);
    if (code.empty() && !lines.goes_on(number)) continue;
    const bool goes_on = number == first || open_brackets > 0 || lines.goes_on(number) ||
                         lines.code(number - 1).ends_with('\\');
    if (!goes_on && lines.indentation(number) <= lines.indentation(first)) break;
    for (const char sign : code)
      open_brackets += std::ranges::count("([{", sign) - std::ranges::count(")]}", sign);
    last = number;
  }
  return last;
}

std::uint32_t last_line_by_end(CodeLines& lines, std::uint32_t first) {
  for (std::uint32_t last = first;;) {
    last = last_line_by_indentation(lines, last);
    std::uint32_t next = last + 1;
    while (lines.has(next) && lines.code(next).empty()) ++next;
    if (!lines.has(next) || lines.indentation(next) != lines.indentation(first)) return last;
    const std::string_view word = first_word_of(lines.code(next));
    if (lists_word(" end endfunction endfunc endfun endf enddef ", word)) return next;
    if (!lists_word(" rescue ensure else catch after ", word)) return last;
    last = next;
  }
}

std::optional<Definition> macro_at(CodeLines& lines, std::uint32_t first) {
  const std::string_view directive = without_margins(lines.code(first).substr(1));
  if (!directive.starts_with("define")) return std::nullopt;
  const std::string_view rest = without_margins(directive.substr(first_word_of(directive).size()));
  const std::string_view name = first_word_of(rest);
  if (name.empty() || (!rest.substr(name.size()).starts_with('(') && !rest.ends_with('\\')))
    return std::nullopt;
  std::uint32_t last = first;
  while (lines.code(last).ends_with('\\') && lines.has(last + 1)) ++last;
  return Definition{std::string(name), {first, last + 1}};
}

/// `is_in_function` tells whether the line is known to lie directly within a function.
std::optional<Definition> definition_in(CodeLines& lines, std::uint32_t first, bool is_in_function) {
  const Language& language = lines.language();
  if (lines.code(first).empty()) return std::nullopt;
  if (language.has(Language::preprocessor) && lines.code(first).starts_with('#'))
    return is_in_function ? std::nullopt : macro_at(lines, first);
  std::optional<Header> header =
      (language.blocks == Blocks::braces ? header_at : keyword_header_at)(lines, first);
  if (!header || (is_in_function && (header->is_bare || !header->has_body))) return std::nullopt;
  std::uint32_t last = header->last_line;
  if (language.blocks == Blocks::indentation) last = last_line_by_indentation(lines, first);
  if (language.blocks == Blocks::end) last = last_line_by_end(lines, first);
  if (header->opens_brace) last = last_line_by_braces(lines, first, *header);
  // In `typedef struct { ... } name;` the name comes last.
  const std::string_view closing = lines.code(last);
  if (header->name.empty())
    header->name = first_word_of(without_margins(closing.substr(closing.rfind('}') + 1)));
  if (header->name.empty()) return std::nullopt;
  return Definition{std::move(header->name), {first, last + 1}, header->is_type, header->has_body};
}

}  // namespace

std::string_view Definition::short_name() const { return last_part_of(name); }

const Language* language_of(std::string_view path, const FileLines& file) {
  const Language* named = language_of(path, "");
  return named != nullptr || !file.has(0) ? named : language_of(path, file.line(0));
}

std::optional<Definition> definition_at(const FileLines& file, const Language& language, std::uint32_t line) {
  CodeLines lines(file, language, line);
  return definition_in(lines, line, /*is_in_function=*/false);
}

Outline::Outline(const FileLines& file, const Language& language) {
  // Each definition is read to its end, so this bounds the work where they nest without end.
  constexpr std::size_t deepest = 24;
  CodeLines lines(file, language, /*first=*/0);
  std::vector<std::size_t> open;
  for (std::uint32_t number = 0; number < file.size(); ++number) {
    while (!open.empty() && all_[open.back()].lines.end <= number) open.pop_back();
    if (open.size() == deepest) continue;
    std::optional<Definition> found =
        definition_in(lines, number, !open.empty() && !all_[open.back()].is_type);
    if (!found) continue;
    open.push_back(all_.size());
    all_.push_back(std::move(*found));
  }
}

const Definition* Outline::around(std::uint32_t line) const {
  auto definition =
      std::ranges::upper_bound(all_, line, {}, [](const Definition& one) { return one.lines.begin; });
  while (definition != all_.begin()) {
    --definition;
    if (definition->lines.contains(line)) return &*definition;
  }
  return nullptr;
}

std::vector<Definition> Outline::named(std::string_view name) const {
  const std::string_view short_name = last_part_of(name);
  std::string_view qualifier = name.substr(0, name.size() - short_name.size());
  qualifier = last_part_of(qualifier.substr(0, qualifier.find_last_not_of(".:#") + 1));
  std::vector<Definition> found;
  for (const Definition& definition : all_) {
    if (definition.short_name() != short_name) continue;
    const auto encloses = [&](const Definition& outer) {
      return &outer != &definition && outer.short_name() == qualifier &&
             outer.lines.contains(definition.lines.begin);
    };
    if (qualifier.empty() || definition.name.starts_with(qualifier) || definition.name == name ||
        std::ranges::any_of(all_, encloses))
      found.push_back(definition);
  }
  if (std::ranges::any_of(found, &Definition::has_body))
    std::erase_if(found, std::not_fn(&Definition::has_body));
  return found;
}

}  // namespace stoa::git
